import { tmpdir } from 'node:os';
import { Readable } from 'node:stream';
import { expect, it } from 'vitest';
import { scratchFile } from '#libs/files';
import { DeliveredFile } from '#libs/readers';
import { readEntries } from '#test/reading';
import { zipOf } from '#test/zip';

const MIB = 2 ** 20;
const dc = (id: string, title: string) =>
  `<oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/" xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:identifier>${id}</dc:identifier><dc:title>${title}</dc:title></oai_dc:dc>`;
const gistOf = async (file: string) =>
  (await readEntries(file)).map(({ record, rejection }) => record?.localId ?? rejection);

it('Limit: Files in an archive', async () => {
  const zip = await zipOf({ 'a.csv': 'id\n1' });
  // The count stands in the record that ends a zip64 archive, so no million files need be packed.
  const end = zip.length - 22;
  const [record, locator] = [Buffer.alloc(56), Buffer.alloc(20)];
  record.writeUInt32LE(0x06064b50);
  for (const [at, value] of [
    [4, 44],
    [24, 1_000_001],
    [32, 1_000_001],
    [40, zip.readUInt32LE(end + 12)],
    [48, zip.readUInt32LE(end + 16)],
  ] as const)
    record.writeBigUInt64LE(BigInt(value), at);
  locator.writeUInt32LE(0x07064b50);
  locator.writeBigUInt64LE(BigInt(end), 8);
  await expect(readEntries(Buffer.concat([zip.subarray(0, end), record, locator, zip.subarray(end)]))).rejects.toThrow(
    'more than 1000000 files',
  );
});

it('Limit: A row of CSV', async () => {
  await expect(readEntries(`id,title\n1,A\n2,${'x'.repeat(9 * MIB)}\n`)).rejects.toThrow('longer than 4 MiB');
});

it('Limit: An XML, JSON or MARC record', async () => {
  const long = `<dc:subject>${'x'.repeat(MIB)}</dc:subject>`.repeat(17);
  const file = `<records>${dc('1', 'A').replace('<dc:title>', `${long}$&`)}${dc('2', 'B')}</records>`;
  expect(await gistOf(file)).toEqual([expect.stringContaining('longer than 16 MiB'), '2']);
});

it('Limit: Nesting in a file', async () => {
  const json = `{"id": "1", "title": "A"}\n{"id": "2", "title": ${'['.repeat(201)}${']'.repeat(201)}}`;
  expect(await gistOf(json)).toEqual(['1', expect.stringContaining('more than 200 deep')]);
  await expect(readEntries(dc('1', `${'<b>'.repeat(201)}${'</b>'.repeat(201)}`))).rejects.toThrow('more than 200 deep');
});

it('Limit: An XML prolog', async () => {
  await expect(readEntries(`<?xml version="1.0"?><!-- ${'x'.repeat(2 * MIB)} -->${dc('1', 'A')}`)).rejects.toThrow(
    'first mebibyte',
  );
});

it('Limit: What XML entities expand to', async () => {
  const entities = Array.from({ length: 9 }, (_, n) => `<!ENTITY e${n + 1} "${`&e${n};`.repeat(10)}">`).join('');
  await expect(readEntries(`<!DOCTYPE r [<!ENTITY e0 "text">${entities}]>${dc('1', '&e9;')}`)).rejects.toThrow(
    'expand to far more',
  );
  await expect(readEntries(`<!DOCTYPE r [<!ENTITY e "&e;">]>${dc('1', '&e;')}`)).rejects.toThrow('more than 20 deep');
});

it('Limit: A stand-alone PREMIS file', async () => {
  const agent = Buffer.from(`<agent><agentNote>${'x'.repeat(MIB)}</agentNote></agent>`);
  const pieces = [
    Buffer.from('<premis xmlns="http://www.loc.gov/premis/v3" version="3.0">'),
    ...Array.from({ length: 257 }, () => agent),
  ];
  const file = new DeliveredFile({ source: () => Readable.from(pieces), bytes: 257 * agent.length }, {}, () =>
    scratchFile(tmpdir()),
  );
  await expect(Readable.from(file.entries()).toArray()).rejects.toThrow('longer than 256 MiB');
});
