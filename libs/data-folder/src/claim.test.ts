import { cp, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { afterThisTest, newFolder } from '#test/scratch';
import { claimFolder, FolderInUse } from './claim.js';

async function claim(folder: string) {
  const held = await claimFolder(folder, { temporary: false });
  afterThisTest(() => held.release());
  return held;
}

it('gives a free folder to exactly one of many', async () => {
  const folder = await newFolder();
  await (await claim(folder)).release();
  const results = await Promise.allSettled(Array.from({ length: 12 }, () => claim(folder)));
  expect(results.filter((result) => result.status === 'rejected' && result.reason instanceof FolderInUse)).toHaveLength(
    11,
  );
});

it('takes over from a dead process whose ID another now has', async () => {
  const folder = await newFolder();
  await claim(folder);
  const file = join(folder, 'lock', '1');
  await writeFile(file, JSON.stringify({ ...JSON.parse(await readFile(file, 'utf8')), birth: 'earlier' }));
  await expect(claim(folder)).resolves.toBeDefined();
});

it('respects a holder in another container for as long as its heart beats', async () => {
  const folder = await newFolder();
  await claim(folder);
  const file = join(folder, 'lock', '1');
  await writeFile(
    file,
    JSON.stringify({ ...JSON.parse(await readFile(file, 'utf8')), realm: 'elsewhere', birth: 'unseen' }),
  );
  await expect(claim(folder)).rejects.toThrow(FolderInUse);
});

it('does not take a copy of a folder for the one that is in use', async () => {
  const [folder, copy] = [await newFolder(), await newFolder()];
  await claim(folder);
  await cp(folder, copy, { recursive: true });
  await expect(claim(copy)).resolves.toBeDefined();
});
