import { Readable } from 'node:stream';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Entry, ReadOptions } from '../reader.js';
import { csvReader } from './csv-reader.js';

const TITLE = { idColumn: 'id', map: [{ field: 'title', column: 'name' }] };

async function read(file: string | Buffer, options: ReadOptions = {}, chunkSize = 65_536) {
  const bytes = Buffer.from(file);
  const chunks = Array.from({ length: Math.ceil(bytes.length / chunkSize) }, (_, i) =>
    bytes.subarray(i * chunkSize, (i + 1) * chunkSize),
  );
  const reading = await csvReader.open(() => Readable.from(chunks), { ...TITLE, ...options });
  const entries: Entry[] = [];
  for await (const entry of reading.entries()) if (!entry.choice) entries.push(entry);
  return entries;
}

const recordsOf = (entries: Entry[]) => entries.flatMap(({ record, rejection }) => record?.record ?? rejection ?? []);

describe('a file as people save it', () => {
  const clean = 'id,name\n007,"Łódź\n– port"\n7,Dürer\n';
  const utf16 = Buffer.from(clean, 'utf16le');
  const windows1250 = Buffer.from('id,name\n007,"\xA3\xF3d\x9F\n\x96 port"\n7,D\xFCrer\n', 'latin1');

  it.each<[string, string | Buffer, ReadOptions?]>([
    ['clean', clean],
    ['with a byte-order mark', `\uFEFF${clean}`],
    ['with a byte-order mark that belies the option', `\uFEFF${clean}`, { encoding: 'windows-1250' }],
    ['with CRLF', clean.replaceAll('\n', '\r\n')],
    ['with CR', clean.replaceAll('\n', '\r')],
    ['without a last line end', clean.trim()],
    ['in UTF-16', Buffer.concat([Buffer.from([0xff, 0xfe]), utf16])],
    ['in unmarked big-endian UTF-16', Buffer.from(utf16).swap16()],
    ['in Windows-1250', windows1250, { encoding: 'windows-1250' }],
    ['in Windows-1250 that is not named', windows1250],
    ['with semicolons', clean.replaceAll(',', ';')],
    ['with tabs', clean.replaceAll(',', '\t')],
    ['with a space after each comma', clean.replaceAll(',', ', ')],
    ["with Excel's hint", `sep=;\n${clean.replaceAll(',', ';')}`],
    ['with a title and empty rows', `Inventory of 2025,\n\n${clean.replace('\n7,', '\n,\n\n7,')},\n`],
    ['with empty columns at the end', clean.replace('name', 'name,,').replace('rer', 'rer,,')],
  ])('gives the same records %s, however it is cut into chunks', async (_, file, options) => {
    const expected = [
      { id: '007', name: 'Łódź\n– port' },
      { id: '7', name: 'Dürer' },
    ];
    expect(recordsOf(await read(file, options))).toEqual(expected);
    expect(recordsOf(await read(file, options, 1))).toEqual(expected);
  });

  it("reads Windows-1252's own characters", async () => {
    const file = Buffer.from('id,name\n1,\x93\x80\x94', 'latin1');
    expect(recordsOf(await read(file, { encoding: 'windows-1252' }))).toEqual([{ id: '1', name: '“€”' }]);
  });

  it.each<[string | Buffer, string, number?]>([
    [Buffer.from('id,name\n1,Ha\xEFti', 'latin1'), 'Name the encoding with --encoding', 2],
    [`id,name\n1,${'x'.repeat(5 * 2 ** 20)}\n`, 'longer than 4 MiB', 2],
    ['', 'the file is empty'],
    ['nr,name\n1,a', 'there is no column "id". Its columns are "nr", "name"', 1],
    ['Title\nid;label\n1;a', 'there is no column "name". Its columns are "id", "label"', 2],
    ['PK\x03\x04', 'XLSX'],
    ['<?xml version="1.0"?><a/>', 'looks like XML'],
  ])('names the cause when it cannot read it (%#)', async (file, cause, line) => {
    await expect(read(file)).rejects.toMatchObject({ message: expect.stringContaining(cause), line });
  });
});

describe('cells', () => {
  const file = 'id,name,links,empty\na|b,x|y,"https://x.test/a;b|Ruiz, Ana", \n';

  it('are split only when asked, and never in the ID or the title', async () => {
    expect(recordsOf(await read(file))).toEqual([{ id: 'a|b', name: 'x|y', links: 'https://x.test/a;b|Ruiz, Ana' }]);
    expect(recordsOf(await read(file, { split: '|' }))).toEqual([
      { id: 'a|b', name: 'x|y', links: ['https://x.test/a;b', 'Ruiz, Ana'] },
    ]);
  });

  it('make a list under a repeated heading, and are kept under none', async () => {
    const [entry] = await read('id,name,name,,__proto__\n1,a,b,c,d');
    expect(JSON.stringify(entry?.record?.record)).toBe('{"id":"1","name":["a","b"],"column 4":"c","__proto__":"d"}');
    expect(entry?.record?.core).toEqual({ title: [{ value: 'a' }, { value: 'b' }] });
  });

  it('may hold a quotation mark', async () => {
    expect(
      recordsOf(await read('id,name\n1,12" disc\n2,"""Ophelia"""\n3,"Ophelia" again\n4,"""Two""\nlines"')),
    ).toMatchObject([
      { name: '12" disc' },
      { name: '"Ophelia"' },
      { name: '"Ophelia" again' },
      { name: '"Two"\nlines' },
    ]);
  });

  it('lose, with a warning, what no view could carry', async () => {
    expect(await read('id,name\n1,a\u000Bb\n2,c\uFFFDd')).toMatchObject([
      { record: { record: { name: 'a b' } }, warning: expect.stringContaining('U+000B') },
      { record: { record: { name: 'c d' } }, warning: expect.stringContaining('U+FFFD') },
    ]);
  });

  it('fill the core fields that they are named after when nothing is mapped', async () => {
    const [entry] = await read('ID,Title,dc.creator,other\n1,a,b,c', { idColumn: undefined, map: [] });
    expect(entry?.record?.core).toEqual({ title: [{ value: 'a' }], creator: [{ value: 'b' }] });
  });
});

it('does not read UTF-8 as a code page', async () => {
  await expect(read('id,name\n1,Łódź', { encoding: 'windows-1250' })).rejects.toThrow('the text is UTF-8');
  expect(await read('id,name\n1,plain', { encoding: 'windows-1250' })).toHaveLength(1);
});

it('does not take a row of data for the header', async () => {
  const unasked = { idColumn: undefined, map: [] };
  await expect(read('number,title,language\n1,Vase,en\n2,Batik,id\n3,Cup,pl', unasked)).rejects.toThrow(
    'no column is plainly the ID',
  );
  expect(recordsOf(await read('id;title\n1;b, c, id', unasked))).toEqual([{ id: '1', title: 'b, c, id' }]);
});

it.each([
  ['a,b\nid,name\n1,x', 'rows above it were passed over'],
  ['id,name,maker\n1,x', 'only 2 of 3 cells'],
  ['id,name,maker,,\n1,Harbour, dusk,Unknown,', 'beyond the last heading'],
  ['id,name,maker\n1, "Harbour, dusk"', 'a space stands before a quotation mark'],
  ['id,name\na,"Untitled\nb,Bowl\nc,Disc"', 'joins 3 lines'],
  ['id,name\n1,"The "Best" one"', 'both around and within it'],
  ['id,name\nTotal,2 items', 'a row of sums'],
  ['"id","name"\n\uFEFF"id","name"', 'the header is repeated'],
])('warns of a likely misreading in %j', async (file, warning) => {
  expect((await read(file))[0]?.warning).toContain(warning);
});

it('rejects a row by the line on which it begins', async () => {
  const entries = await read('id,name\n1,"two\nlines"\n\n,no ID\n..,dots\n2,one,too many\nTotal,\n');
  expect(entries.map(({ line, rejection }) => [line, rejection?.slice(0, 28)])).toEqual([
    [2, undefined],
    [5, 'the ID column "id" is empty.'],
    [6, 'the ID column "id" is "..", '],
    [7, 'the row has 3 cells, and the'],
    [8, '"Total" looks like a row of '],
  ]);
});

const outcomesOf = (entries: Entry[]) =>
  entries.map(({ line, record, rejection }) => [line, record?.localId ?? rejection]);
const saying = (text: string) => expect.stringContaining(text);

describe.each([1, 65_536])('a quotation mark that is left open, in chunks of %i', (chunkSize) => {
  it.each([
    [
      'to the end',
      'id,name\n1,"a\nb"\n2,"open\n3,c\n',
      [
        [2, '1'],
        [4, saying('never closed')],
        [5, '3'],
      ],
    ],
    [
      'to the next one',
      'id,name\n1,"open\n2,b\n3,"c"\n4,d\n',
      [
        [2, saying('never closed')],
        [3, '2'],
        [4, '3'],
        [5, '4'],
      ],
    ],
    [
      'where all is quoted',
      '"id","name"\n"1","open\n"2","b"\n',
      [
        [2, saying('never closed')],
        [3, '2'],
      ],
    ],
    [
      'up to a mark for inches',
      'id,name,maker\n1,"Untitled,a\n2,Bowl,b\n3,Disc 12",c',
      [
        [2, saying('never closed')],
        [3, '2'],
        [4, '3'],
      ],
    ],
    [
      'twice running',
      'id,name\n1,"open\n2,"open\n3,c\n',
      [
        [2, saying('never closed')],
        [3, saying('never closed')],
        [4, '3'],
      ],
    ],
    [
      'in a cell of several lines',
      'id,name,maker\n1,"one\ntwo, three\n\nfour\n2,b,c\n',
      [
        [2, saying('goes on at line 6')],
        [6, '2'],
      ],
    ],
  ])('%s costs only its row', async (_, file, outcomes) => {
    expect(outcomesOf(await read(file, {}, chunkSize))).toEqual(outcomes);
  });
});

it('goes on after an open quotation mark that more than the longest row follows', async () => {
  const rows = Array.from({ length: 5000 }, (_, n) => `${n},${'x'.repeat(1000)}\n`);
  const outcomes = outcomesOf(await read(`id,name\na,"open\n${rows.join('')}`));
  expect(outcomes).toEqual([[2, saying('never closed')], ...rows.map((_, n) => [n + 3, String(n)])]);
});

it('gives back whatever was properly written, with its line', async () => {
  const cell = fc.string({ unit: fc.constantFrom('a', 'ż', ' ', ',', '"', '\n', ';'), maxLength: 200, size: 'max' });
  await fc.assert(
    fc.asyncProperty(fc.array(cell, { maxLength: 20 }), fc.integer({ min: 20, max: 999 }), async (cells, chunkSize) => {
      const rows = cells.map((text, n) => `${n},"${text.replaceAll('"', '""')}"\n`);
      const entries = await read(`id,name\n${rows.join('')}`, {}, chunkSize);
      expect(entries.map(({ line, record }) => [line, record?.record.name])).toEqual(
        cells.map((text, n) => [rows.slice(0, n).join('').split('\n').length + 1, text.trim() ? text : undefined]),
      );
    }),
  );
});

describe('a last row', () => {
  it.each(['2,Bo', '2,"Bowl, wi', '2,"Bowl\nwith a li'])(
    'that is cut off as %j shows a truncated file',
    async (last) => {
      expect(outcomesOf(await read(`id,name,maker\n1,a,b\n${last}`))).toEqual([
        [2, '1'],
        [3, saying('truncated')],
      ]);
    },
  );

  it('is taken if other rows leave out their last cells too', async () => {
    expect(outcomesOf(await read('id,name,maker\n1,a\n2,b'))).toEqual([
      [2, '1'],
      [3, '2'],
    ]);
  });
});

it('loses only the stray byte of a file in UTF-8, and warns of that record', async () => {
  const file = Buffer.concat([Buffer.from('id,name\n1,Łódź\n2,a'), Buffer.from([0xff]), Buffer.from('b\n')]);
  expect(await read(file)).toMatchObject([
    { record: { record: { name: 'Łódź' } }, warning: undefined },
    { record: { record: { name: 'a b' } }, warning: saying('U+FFFD') },
  ]);
});

it('rejects lines that are joined and may be rows', async () => {
  expect(outcomesOf(await read('id\tname\tmaker\na\t"Untitled\tx\nb\tDisc"\ty\nc\tCup\tz\n'))).toEqual([
    [2, saying('joins 2 lines')],
    [4, 'c'],
  ]);
});

it('reads quoted cells after a space, and one with an undoubled mark for inches', async () => {
  const entries = await read('id,name,maker\n1, "Quay, dawn", "Lee, A"\n2, "B", "C"\n3,"Rod 9" long",D\n');
  expect(recordsOf(entries)).toEqual([
    { id: '1', name: 'Quay, dawn', maker: 'Lee, A' },
    { id: '2', name: 'B', maker: 'C' },
    { id: '3', name: 'Rod 9" long', maker: 'D' },
  ]);
  expect(entries.filter(({ warning }) => warning)).toEqual([]);
});

it('takes off the guard that keeps leading zeros from a spreadsheet', async () => {
  expect(recordsOf(await read('id,name\n="007",=A1'))).toEqual([{ id: '007', name: '=A1' }]);
});
