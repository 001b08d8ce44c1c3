import { open, readdir, stat } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import type { Readable } from 'node:stream';
import { ZipFile } from 'yazl';
import type { Client, Parameters } from './client.js';
import { checkReadable } from './files.js';

/**
 * Sends a file as the body of a request. A folder goes as one zip archive, so that it is one import.
 *
 * @param dataFolder is left out if it lies within, for it holds the admin's key
 */
export async function sendFile<Answer>(
  client: Client,
  path: string,
  parameters: Parameters,
  file: string,
  dataFolder = '',
): Promise<Answer> {
  const isFolder = (await stat(file)).isDirectory();
  const content = isFolder ? await zipOf(file, dataFolder) : (await open(file)).createReadStream();
  const fileName = basename(resolve(file)) + (isFolder ? '.zip' : '');
  return client.upload<Answer>(path, { ...parameters, fileName }, content).finally(() => content.destroy());
}

async function zipOf(folder: string, dataFolder: string): Promise<Readable> {
  const names = await filesIn(folder, dataFolder);
  if (names.length === 0) throw new Error(`${folder}: the folder holds no files.`);
  for (const name of names) await checkReadable(join(folder, name));

  const zip = new ZipFile();
  const content = zip.outputStream as Readable;
  zip.on('error', (error: Error) => content.destroy(error));
  for (const name of names) zip.addFile(join(folder, name), name);
  zip.end();
  return content;
}

/** By name. Hidden files are passed over, and so are links to folders, which may lead in a circle. */
async function filesIn(root: string, dataFolder: string, below = ''): Promise<string[]> {
  if (resolve(root, below) === dataFolder) return [];
  const entries = await readdir(join(root, below), { withFileTypes: true });
  const files: string[][] = [];
  for (const entry of entries.sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }))) {
    const name = join(below, entry.name);
    if (entry.name.startsWith('.')) continue;
    if (entry.isDirectory()) files.push(await filesIn(root, dataFolder, name));
    else if (
      entry.isFile() ||
      (entry.isSymbolicLink() && (await stat(join(root, name)).catch(() => undefined))?.isFile())
    )
      files.push([name]);
  }
  return files.flat();
}
