import { randomUUID } from 'node:crypto';
import { open, readFile, rename } from 'node:fs/promises';
import { join } from 'node:path';
import { errorCodeOf } from '#libs/errors';

export const clusterIn = (folder: string): string => join(folder, 'postgres');
export const originalsIn = (folder: string): string => join(folder, 'originals');
export const adminKeyIn = (folder: string): string => join(folder, 'admin.key');
const vaultIdIn = (folder: string): string => join(folder, 'vault.id');

export const readAdminKey = (folder: string): Promise<string | undefined> => readLine(adminKeyIn(folder));
export const writeAdminKey = (folder: string, secret: string): Promise<void> => writeLine(adminKeyIn(folder), secret);

/** Which vault the folder's key and originals belong to. */
export const readVaultId = (folder: string): Promise<string | undefined> => readLine(vaultIdIn(folder));
export const writeVaultId = (folder: string, id: string): Promise<void> => writeLine(vaultIdIn(folder), id);

async function readLine(path: string): Promise<string | undefined> {
  try {
    return (await readFile(path, 'utf8')).trim() || undefined;
  } catch (error) {
    if (errorCodeOf(error) === 'ENOENT') return undefined;
    throw error;
  }
}

/** A new file takes the place of the old, so that it is its owner's alone whatever the old one allowed. */
async function writeLine(path: string, line: string): Promise<void> {
  const draft = `${path}.${randomUUID()}`;
  const file = await open(draft, 'wx', 0o600);
  try {
    await file.writeFile(`${line}\n`);
    await file.sync();
  } finally {
    await file.close();
  }
  await rename(draft, path);
}
