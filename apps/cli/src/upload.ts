import { open } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import { ZipFile } from 'yazl';
import type { Parameters } from '#libs/client';
import { DIGITAL_FILE_NAME } from '#libs/vault';
import type { Client } from './client.js';
import { checkReadable } from './files.js';
import type { Member, Parcel } from './parcels.js';

export async function sendParcel<Answer>(
  client: Client,
  path: string,
  parameters: Parameters,
  parcel: Parcel,
): Promise<Answer> {
  const content = 'path' in parcel ? (await open(parcel.path)).createReadStream() : await zipOf(parcel.members);
  return client
    .upload<Answer>(path, { ...parameters, fileName: parcel.fileName }, content)
    .finally(() => content.destroy());
}

async function zipOf(members: readonly Member[]): Promise<Readable> {
  for (const { path } of members) await checkReadable(path);
  const zip = new ZipFile();
  const content = zip.outputStream as Readable;
  zip.on('error', (error: Error) => content.destroy(error));
  // A scan of a blank page would shrink so much that it were taken for a zip bomb.
  for (const { path, name } of members) zip.addFile(path, name, { compress: !DIGITAL_FILE_NAME.test(name) });
  zip.end();
  return content;
}
