import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { hvault } from '#test/cli';
import { pluck } from '#test/http';
import { newFolder } from '#test/scratch';
import { numbered, startRepository } from '#test/services';
import { openVault } from '#test/vault';

/** The command on another machine than the vault. */
async function remote(role?: string) {
  const [vault, cwd] = [await openVault(), await newFolder()];
  const { key } = role ? await vault.as(role, 'MNK') : vault.admin;
  const run = (line: string) => hvault(line.split(' '), { cwd, env: { HVAULT_URL: vault.url(), HVAULT_KEY: key } });
  const json = async (line: string) => JSON.parse((await run(`${line} --json`)).stdout);
  return { vault, run, json, write: (name: string, text: string) => writeFileSync(join(cwd, name), text), cwd };
}

it('tries a folder, imports it as one run without the data folder in it, and undoes that', async () => {
  const { vault, run, json, write, cwd } = await remote('integrator');
  for (const folder of ['more', 'hvault-data']) mkdirSync(join(cwd, folder));
  write('a.csv', 'Nr inw.;Tytuł\n1;Port');
  write('more/b.json', '[{"id": "2", "title": "Mill"}]');
  write('hvault-data/admin.key', 'id\nsecret');

  expect(await run('import . --institution MNK --dry-run')).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/created +1 +Port\ncreated +2 +Mill\n[^]*nothing was written/),
    stderr: expect.stringMatching(/a\.csv: .*"Nr inw\."/),
  });
  expect((await vault.search()).total).toBe(0);

  const { id, ...result } = await json('import . --institution MNK');
  expect(result).toMatchObject({ read: 2, created: 2, rejected: 0, warnings: [] });
  expect((await run(`quality --import ${id}`)).stdout).toMatch(/title +100% +2/);
  expect(await run(`imports undo ${id}`)).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('2 withdrawn, 0 restored, 0 spared'),
  });
  expect((await run('imports list')).stdout).toMatch(new RegExp(`undo .*finished[^]*${id}.*undone`));
});

it('drafts a mapping, imports by it, and redoes the run once it has changed', async () => {
  const { vault, run, json, write } = await remote('curator');
  const file =
    '<export><item no="1"><title>Port</title><fabric>dąb</fabric></item><item no="2"><title>Mill</title></item></export>';
  write('a.xml', file);
  const draft = await run('mappings suggest a.xml --institution MNK');
  expect(draft.stderr).toMatch(/unmapped[^]*fabric +1\/2 +dąb/);
  const mapping = { ...JSON.parse(draft.stdout), id: '@no' };
  write('m.json', JSON.stringify(mapping));
  await run('mappings add own m.json --institution MNK');
  const { id } = await json('import a.xml --institution MNK --mapping own');

  write('m.json', JSON.stringify({ ...mapping, fields: [...mapping.fields, { field: 'format', from: 'fabric' }] }));
  expect((await run('mappings add own m.json --institution MNK')).stdout).toContain('version 2');
  expect(await json(`imports redo ${id}`)).toMatchObject({ updated: 1, unchanged: 1 });
  expect([
    pluck((await vault.search('q=format:dab')).items, 'title'),
    (await run(`imports original ${id}`)).stdout,
  ]).toEqual([['Port'], file]);
});

it('harvests at the institution and pushes to the vault, which remembers how far it came', async () => {
  const [{ vault, run, json }, repository] = [await remote('integrator'), await startRepository(numbered(5))];
  const harvest = `harvest ${repository.url} --institution MNK`;
  repository.intercept = ({ resumptionToken }, response) => resumptionToken && response.writeHead(403).end();
  expect(await run(harvest)).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('2 created'),
    stderr: expect.stringContaining('status 403'),
  });

  repository.intercept = () => false;
  expect(await json(harvest)).toMatchObject({ read: 3, created: 3 });
  expect(await run(harvest)).toMatchObject({ code: 0, stdout: expect.stringContaining('no records to give') });
  expect([(await vault.search()).total, (await run(`${harvest} --from yesterday`)).code]).toEqual([5, 2]);
});

it('stores a source, has the server harvest it, and removes it', async () => {
  const [{ run, json }, repository] = [await remote(), await startRepository(numbered(3))];
  await run(`sources add library --institution LIB --url ${repository.url}`);
  expect(await json('sources harvest library')).toMatchObject({ state: 'finished', created: 3 });
  expect((await run('sources list')).stdout).toMatch(/library +LIB .*finished: 3 read/);
  await run('sources remove library');
  expect(await json('sources list')).toEqual({ items: [] });
});
