import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { readEntries } from '#test/reading';
import { zipOf } from '#test/zip';

const table = (id: string) => `id,title\n${id},Harbour\n`;
const gist = async (file: Uint8Array) =>
  (await readEntries(file)).map(({ file: name, record, rejection, warning }) => [
    name,
    record?.localId ?? rejection ?? warning,
  ]);

it('reads each file of an archive, however that is packed, and goes on past a bad one', async () => {
  const archive = await zipOf({
    'żółć/a.csv': table('1'),
    '__MACOSX/._a.csv': '\0\x05',
    '.DS_Store': '\0',
    'README.txt': 'Our records',
    'scan.jpg': Buffer.from('\xFF\xD8\xFF\xE0', 'latin1'),
    'cut.csv.gz': gzipSync(table('x')).subarray(0, 20),
    'b.csv.gz': gzipSync(table('2')),
    'inner.zip': await zipOf({ 'c.csv': table('3'), 'deeper.zip': await zipOf({ 'd.csv': table('4') }) }),
  });
  const expected = [
    ['żółć/a.csv', '1'],
    ['README.txt', expect.stringContaining('passed over')],
    ['scan.jpg', expect.stringContaining('a JPEG image')],
    ['cut.csv.gz', expect.stringContaining('cut short')],
    ['b.csv.gz', '2'],
    ['inner.zip/c.csv', '3'],
    ['inner.zip/deeper.zip', expect.stringContaining('packed more than 2 deep')],
  ];
  expect(await gist(archive)).toEqual(expected);
  expect(await gist(gzipSync(archive))).toEqual(expected);
});

it('does not charge a small packed file for the size of its neighbours', async () => {
  const archive = await zipOf({
    'README.txt': 'word '.repeat(2 ** 21),
    'b.csv.gz': gzipSync(table('1') + '\n'.repeat(50_000)),
  });
  expect((await gist(archive))[1]).toEqual(['b.csv.gz', '1']);
});

it('takes no record from a packed file whose bytes have changed', async () => {
  const archive = await zipOf({ 'a.csv': `${table('1')}${'2,Mill\n'.repeat(50_000)}` }, { compress: false });
  archive.write('X', archive.indexOf('Harbour'));
  expect(await gist(archive)).toEqual([['a.csv', expect.stringContaining('its checksum is wrong')]]);
});

const blanks = `id\n${'\n'.repeat(64 * 2 ** 20)}`;

// Limit: What a file unpacks to
it.each<[string, () => Uint8Array | Promise<Uint8Array>]>([
  ['more than 300 times its size', () => gzipSync(blanks)],
  ['more than 300 times its size', () => zipOf({ 'a.csv': blanks })],
  ['packed more than 2 deep', () => gzipSync(gzipSync(gzipSync(table('1'))))],
  ['the zip data is damaged or cut short', async () => (await zipOf({ 'a.csv': table('1') })).subarray(0, 60)],
  ['the gzip data is damaged or cut short', () => gzipSync(table('1')).subarray(0, 25)],
  ['packed with tar', () => gzipSync(`${'\0'.repeat(257)}ustar`)],
  ['Word', () => zipOf({ '[Content_Types].xml': '<Types/>', 'word/document.xml': '<document/>' })],
  ['a PDF document', () => Buffer.from('%PDF-1.7')],
])('refuses a file, saying "%s" (%#)', async (cause, file) => {
  await expect(readEntries(await file())).rejects.toThrow(cause);
});
