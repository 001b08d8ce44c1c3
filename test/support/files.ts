import { hash } from 'node:crypto';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import sharp from 'sharp';
import { type Client, ok } from './http.js';
import type { TestVault } from './vault.js';

export const sha256Of = (bytes: string | Uint8Array) => hash('sha256', bytes);

/** Its colour, and so its bytes, follow from the seed. */
export function pictureOf(
  seed: string,
  { format = 'jpeg' as 'jpeg' | 'tiff' | 'png', width = 64, height = 48, xmp = '' } = {},
) {
  const picture = sharp({ create: { width, height, channels: 3, background: `#${sha256Of(seed).slice(0, 6)}` } });
  return (xmp ? picture.withXmp(packetOf(xmp)) : picture).toFormat(format).toBuffer();
}

const PREFIXES = {
  dc: 'http://purl.org/dc/elements/1.1/',
  xmp: 'http://ns.adobe.com/xap/1.0/',
  xmpRights: 'http://ns.adobe.com/xap/1.0/rights/',
  xmpMM: 'http://ns.adobe.com/xap/1.0/mm/',
  stEvt: 'http://ns.adobe.com/xap/1.0/sType/ResourceEvent#',
  tiff: 'http://ns.adobe.com/tiff/1.0/',
  prism: 'http://prismstandard.org/namespaces/basic/2.0/',
};

function packetOf(properties: string) {
  const declared = Object.entries(PREFIXES).map(([prefix, iri]) => `xmlns:${prefix}="${iri}"`);
  return `<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><rdf:Description rdf:about="" ${declared.join(' ')}>${properties}</rdf:Description></rdf:RDF></x:xmpmeta>`;
}

export const titled = (title: string, identifier = '') =>
  `<dc:title><rdf:Alt><rdf:li xml:lang="x-default">${title}</rdf:li></rdf:Alt></dc:title>${identifier && `<dc:identifier>${identifier}</dc:identifier>`}`;

/** Without a media type, its name declares its format. */
export const putFile = (
  client: Client,
  path: string,
  name: string,
  bytes: string | Uint8Array,
  { query = '', type = 'application/octet-stream', headers = {} } = {},
) => client.put(`${path}/files/${encodeURIComponent(name)}?${query}`, bytes, { 'content-type': type, ...headers });

/** Opens a deposit for MNK and sends its parts. Returns its path. */
export async function depositOf(
  client: Client,
  localId: string | undefined,
  files: ({ name: string; bytes: string | Uint8Array } & Record<string, unknown>)[],
) {
  const declared = files.map(({ bytes: _, ...rest }) => rest);
  const path = `/v1/deposits/${(await ok(client.post('/v1/deposits', { institution: 'MNK', localId, files: declared }))).id}`;
  for (const [index, { bytes }] of files.entries()) await ok(client.put(`${path}/parts/${index + 1}`, bytes));
  return path;
}

export const storedAt = ({ dataFolder }: Pick<TestVault, 'dataFolder'>, sha256: string) =>
  join(dataFolder, 'originals', sha256.slice(0, 2), sha256);

/** What lies in quarantine or is on its way in. */
export async function unsettledIn({ dataFolder }: Pick<TestVault, 'dataFolder'>) {
  const listed = ['quarantine', 'incoming'].map((folder) =>
    readdir(join(dataFolder, 'originals', folder)).catch(() => []),
  );
  return (await Promise.all(listed)).flat();
}

/** An object's PREMIS events on its files, as `type outcome`. */
export async function fileStepsOf(client: Client, path: string) {
  const { events } = await ok(client.get(`${path}/premis`, { accept: 'application/json' }));
  return events
    .filter(({ file }: { file?: object }) => file)
    .map(({ type, outcome }: { type: { label: string }; outcome: string }) => `${type.label} ${outcome}`) as string[];
}
