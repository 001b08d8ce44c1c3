import { randomUUID } from 'node:crypto';
import { open, readFile, rename } from 'node:fs/promises';
import { join } from 'node:path';
import { errorCodeOf } from '#libs/errors';

export const clusterIn = (folder: string): string => join(folder, 'postgres');
export const originalsIn = (folder: string): string => join(folder, 'originals');
export const adminKeyIn = (folder: string): string => join(folder, 'admin.key');

export async function readAdminKey(folder: string): Promise<string | undefined> {
  try {
    return (await readFile(adminKeyIn(folder), 'utf8')).trim() || undefined;
  } catch (error) {
    if (errorCodeOf(error) === 'ENOENT') return undefined;
    throw error;
  }
}

/** A new file takes the place of the old, so that it is its owner's alone whatever the old one allowed. */
export async function writeAdminKey(folder: string, secret: string): Promise<void> {
  const draft = `${adminKeyIn(folder)}.${randomUUID()}`;
  const file = await open(draft, 'wx', 0o600);
  try {
    await file.writeFile(`${secret}\n`);
    await file.sync();
  } finally {
    await file.close();
  }
  await rename(draft, adminKeyIn(folder));
}
