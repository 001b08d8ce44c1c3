import { type BookType, CFB, utils, type WorkBook, write } from '@e965/xlsx';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { deliveredFile, readEntries, readEverything, readRecords } from '#test/reading';
import { zipOf } from '#test/zip';
import { batchesOf } from './thread.js';

function bookOf(sheets: Record<string, unknown[][]>) {
  const book = utils.book_new();
  for (const [name, rows] of Object.entries(sheets)) utils.book_append_sheet(book, utils.aoa_to_sheet(rows), name);
  return book;
}

const saved = (book: WorkBook, bookType: BookType = 'xlsx'): Buffer => write(book, { type: 'buffer', bookType });
const keptOf = async (...given: Parameters<typeof readRecords>) =>
  (await readRecords(...given)).map(({ record }) => record);
const saying = (text: string) => expect.stringContaining(text);

function compoundFileWith(part: string) {
  const file = CFB.utils.cfb_new();
  CFB.utils.cfb_add(file, part, Buffer.alloc(100));
  return Buffer.from(CFB.write(file));
}

function withPart(file: Buffer, path: string, change: (xml: string) => string) {
  const zip = CFB.read(file, { type: 'buffer' });
  const part = CFB.find(zip, path);
  CFB.utils.cfb_add(zip, path, Buffer.from(change(Buffer.from(part.content).toString())));
  return Buffer.from(CFB.write(zip, { fileType: 'zip' }));
}

afterEach(() => vi.unstubAllEnvs());

describe.each<BookType>(['xlsx', 'xlsb', 'biff8', 'ods', 'fods', 'xlml'])('a workbook saved as %s', (bookType) => {
  it('gives the records that CSV does, by the numbers of its rows', async () => {
    const book = bookOf({
      Spis: [
        ['Inwentarz'],
        [],
        ['Nr inw.', 'Tytuł', 'Data', 'Ile'],
        ['007', 'Łódź & <port>\nnocą', { t: 'n', v: 45_382, z: 'yyyy-mm-dd' }, 120_000_000_000],
        [],
        [{ t: 'n', v: 1.1, z: '0.00' }, 'NULL', 1929, { t: 'n', v: 0.1 + 0.2, f: '0.1+0.2' }],
      ],
    });
    Object.assign(book.Sheets.Spis ?? {}, { '!merges': [utils.decode_range('A1:D1')] });
    const csv = 'Nr inw.,Tytuł,Data,Ile\n007,"Łódź & <port>\nnocą",2024-03-31,120000000000\n1.10,NULL,1929,0.3\n';
    const records = await readRecords(csv);
    expect((await readEntries(saved(book, bookType))).map(({ line, record }) => [line, record])).toEqual([
      [4, records[0]],
      [6, records[1]],
    ]);
  });
});

describe('dates', () => {
  const rows = [
    ['id', 'date'],
    [1, { t: 'n', v: 366, z: 'd/m/yyyy' }],
  ];

  it('count from 1904 where the workbook does', async () => {
    const book = { ...bookOf({ a: rows }), Workbook: { WBProps: { date1904: true } } };
    expect(await keptOf(saved(book))).toEqual([{ id: '1', date: '1905-01-01' }]);
  });

  it.each(['Pacific/Kiritimati', 'America/Los_Angeles'])('do not drift in %s, nor before 1900', async (zone) => {
    const cell = (date: string) =>
      `<table:table-cell office:value-type="date" office:date-value="${date}"><text:p>as shown</text:p></table:table-cell>`;
    const ods = withPart(saved(bookOf({ a: [['id', 'date', 'made']] }), 'ods'), '/content.xml', (xml) =>
      xml.replace(
        '</table:table>',
        `<table:table-row>${['2024-03-31', '1863-01-22', '1944-08-01T17:00:00'].map(cell).join('')}</table:table-row>$&`,
      ),
    );
    const xlsx = saved(bookOf({ a: rows }));
    vi.stubEnv('TZ', zone);
    expect(await keptOf(xlsx)).toEqual([{ id: '1', date: '1900-12-31' }]);
    expect(await keptOf(ods)).toEqual([{ id: '2024-03-31', date: '1863-01-22', made: '1944-08-01T17:00:00' }]);
  });
});

it('reads ODS with times, runs of spaces and the empty rows that end a sheet', async () => {
  const cell = (attributes: string, text: string) =>
    `<table:table-cell ${attributes}><text:p>${text}</text:p></table:table-cell>`;
  const row =
    cell('office:value-type="string"', 'a<text:s text:c="2"/>b') +
    cell('office:value-type="time" office:time-value="PT18H30M00S"', '18:30');
  const rest =
    '<table:table-row table:number-rows-repeated="1048000"><table:table-cell table:number-columns-repeated="1024"/></table:table-row>';
  const file = withPart(saved(bookOf({ a: [['id', 'date']] }), 'ods'), '/content.xml', (xml) =>
    xml.replace('</table:table>', `<table:table-row>${row}</table:table-row>${rest}$&`),
  );
  expect(await keptOf(file)).toEqual([{ id: 'a  b', date: '18:30:00' }]);
});

it('empties errors and formulas without a result, with a warning', async () => {
  const rows = [
    ['id', 'title'],
    [1, { t: 'e', v: 0x17, f: 'Z1' }],
    [2, { t: 'n', v: 99, f: 'A1' }],
    [4, { t: 's', v: '', f: 'T(0)' }],
    [3, { t: 's', v: 'ab', f: '"a"&"b"' }],
  ];
  const file = withPart(saved(bookOf({ a: rows })), '/xl/worksheets/sheet1.xml', (xml) =>
    xml.replace('<v>99</v>', '<v></v>'),
  );
  const entries = await readEntries(file);
  expect(entries.map(({ record, warning }) => [record?.record, warning])).toEqual([
    [{ id: '1' }, saying('#REF!')],
    [{ id: '2' }, saying('B3 has no stored result')],
    [{ id: '4' }, undefined],
    [{ id: '3', title: 'ab' }, undefined],
  ]);
});

it('gives a cell that is merged downwards to each of its rows, and keeps one without a heading', async () => {
  const book = bookOf({ a: [['id', 'maker'], [1, 'Ana'], [2], [3, null, 'note']] });
  Object.assign(book.Sheets.a ?? {}, { '!merges': [utils.decode_range('B2:B3')] });
  expect(await keptOf(saved(book))).toEqual([
    { id: '1', maker: 'Ana' },
    { id: '2', maker: 'Ana' },
    { id: '3', 'column 3': 'note' },
  ]);
});

describe('of several sheets', () => {
  const table = (id: string) => [
    ['id', 'title'],
    [id, 'a'],
  ];
  const book = bookOf({
    Old: table('old'),
    Cover: [
      ['Museum', 2025],
      ['Made by', 'us'],
    ],
    Empty: [],
    Objects: table('object'),
    ' 1': table('last'),
  });
  utils.book_set_sheet_visibility(book, 'Old', 1);
  const file = saved(book);

  it('the first visible table is read, and the others are named', async () => {
    expect(await readEverything(file)).toMatchObject([
      { choice: saying('an XLSX workbook, sheet "Objects"') },
      { warning: saying('also data in "Old", "Cover", " 1"') },
      { record: { localId: 'object' } },
    ]);
  });

  it.each([
    ['old', 'old'],
    ['4', 'object'],
    ['1', 'last'],
  ])('%j picks one by name or else by number', async (sheet, localId) => {
    expect(await readEntries(file, { sheet })).toMatchObject([{ record: { localId } }]);
  });

  it.each([
    ['9', 'no sheet "9". Its sheets are "Old", "Cover"'],
    ['Empty', 'the sheet "Empty" is empty'],
  ])('%j is refused', async (sheet, cause) => {
    await expect(readEntries(file, { sheet })).rejects.toThrow(cause);
  });
});

describe("under a workbook's name", () => {
  it('CSV is read', async () => {
    expect(await keptOf('id\ttitle\n007\ta\n', { format: 'xls' })).toEqual([{ id: '007', title: 'a' }]);
  });

  it('an HTML table is read, in its encoding and as text', async () => {
    const page =
      '<html><meta charset="windows-1250"><table><tr><th>id</th><th>title</th><th>date</th></tr><tr><td>007</td><td>\xA3\xF3d\x9F &amp; <b>port</b> &oacute;&#322;</td><td>1/2/03</td></tr></table>';
    expect(await keptOf(Buffer.from(page, 'latin1'))).toEqual([{ id: '007', title: 'Łódź & port ół', date: '1/2/03' }]);
  });

  it('an HTML table keeps its cells in their columns', async () => {
    const page =
      '<table><tr><td colspan=3>Spis<tr><th>id<th>maker<th>title<tr><td>1<td rowspan=2>Ana<td>a<br>\n b<tr><td>2<td>c</table>';
    expect(await keptOf(page)).toEqual([
      { id: '1', maker: 'Ana', title: 'a\nb' },
      { id: '2', maker: 'Ana', title: 'c' },
    ]);
  });

  const whole = saved(bookOf({ a: [['id'], ['first']] }));
  const changed = Buffer.from(whole.toString('latin1').replace('first', 'f1rst'), 'latin1');

  it.each<[string, () => string | Buffer | Promise<Buffer>]>([
    ['protected by a password', () => compoundFileWith('EncryptedPackage')],
    ['protected by a password', () => zipOf({ 'META-INF/manifest.xml': '<manifest:encryption-data/>' })],
    ['a Word document', () => compoundFileWith('WordDocument')],
    [
      'a text document',
      () => zipOf({ mimetype: 'application/vnd.oasis.opendocument.text', 'META-INF/manifest.xml': '' }),
    ],
    ['no workbook', () => compoundFileWith('Thumbnails')],
    [
      'truncated',
      () => saved(bookOf({ a: Array.from({ length: 500 }, (_, n) => ['id', n]) }), 'biff8').subarray(0, 6000),
    ],
    ['checksum', () => changed],
    ['cannot be read', () => withPart(whole, '/xl/worksheets/sheet1.xml', (xml) => xml.replace('t="str"', 't="s"'))],
    ['truncated', () => '<table><tr><td>id<tr><td>1'],
    ['a web page without a table', () => '<!DOCTYPE html><p>Please log in</p>'],
    ['the workbook is empty', () => saved(bookOf({ a: [] }))],
    ['larger than 100 MiB', () => Buffer.concat([compoundFileWith('Workbook'), Buffer.alloc(100 * 2 ** 20)])],
  ])('a file is refused as: %s', async (cause, make) => {
    await expect(readEntries(await make())).rejects.toThrow(cause);
  });
});

describe('the thread', () => {
  const rows = Array.from({ length: 30_000 }, (_, n) => [n, `Title ${n}`, n]);
  const content = saved(bookOf({ a: [['id', 'title', 'n'], ...rows] }));
  const request = { content, kind: { format: 'xlsx', container: 'zip', description: '' }, sheet: 'a' } as const;
  const threads = () => (process.report.getReport() as { workers: unknown[] }).workers.length;

  it('ends when the reading is left early', async () => {
    const before = threads();
    for await (const { record } of deliveredFile(content).entries()) {
      if (!record) continue;
      expect(threads()).toBe(before + 1);
      break;
    }
    expect(threads()).toBe(before);
  });

  it('gives every row, a part at a time', async () => {
    const sizes = [];
    for await (const batch of batchesOf(request)) sizes.push(batch.rows.length);
    expect(sizes.reduce((sum, size) => sum + size)).toBe(30_001);
    expect(Math.max(...sizes)).toBeLessThan(4000);
  });

  // Limit: Reading a workbook
  it.each([
    [{ mebibytes: 16, seconds: 300 }, 'more than 16 MiB of memory'],
    [{ mebibytes: 2048, seconds: 0 }, 'more than 0 seconds'],
  ])('is stopped past %j', async (allowance, cause) => {
    await expect(batchesOf(request, allowance).next()).rejects.toThrow(cause);
  });

  // Limit: A workbook
  it('does not unpack what is too large', async () => {
    const swollen = await zipOf({ 'xl/workbook.xml': Buffer.alloc(257 * 2 ** 20) });
    await expect(batchesOf({ ...request, content: swollen }).next()).rejects.toThrow('unpacks to more than 256 MiB');
  });
});

describe('ODS as LibreOffice saves it', () => {
  const text = (value: string) =>
    `<table:table-cell office:value-type="string"><text:p>${value}</text:p></table:table-cell>`;
  const seven = (style = '') =>
    `<table:table-cell ${style} office:value-type="float" office:value="7"><text:p>7</text:p></table:table-cell>`;
  const row = (...cells: string[]) => `<table:table-row>${cells.join('')}</table:table-row>`;
  const body = `<office:automatic-styles>
    <number:number-style style:name="N5"><number:number number:decimal-places="0" number:min-integer-digits="5"/></number:number-style>
    <style:style style:name="zeros" style:family="table-cell" style:data-style-name="N5"/>
    <style:style style:name="heir" style:family="table-cell" style:parent-style-name="zeros"/>
    <style:style style:name="unseen" style:family="table"><style:table-properties table:display="false"/></style:style>
    </office:automatic-styles><office:body><office:spreadsheet>
    <table:table table:name="Old" table:style-name="unseen">${row(text('id'), text('title'))}${row(text('H'), text('x'))}</table:table>
    <table:table table:name="New">
    <table:table-column table:default-cell-style-name="zeros" table:number-columns-repeated="2"/><table:table-column/>
    ${row(...['id', 'own', 'title', 'inherited', 'plain'].map(text))}
    ${row(seven(), seven('table:style-name="Default"'), text('Łódź'), seven('table:style-name="heir"'), seven())}
    </table:table></office:spreadsheet></office:body>`;

  it.each<BookType>(['ods', 'fods'])('has formats on columns, and hidden sheets, in %s', async (bookType) => {
    const withBody = (xml: string) => xml.replace(/<office:automatic-styles>.*<\/office:body>/s, body);
    const blank = saved(bookOf({ Blank: [['a']] }), bookType);
    const file = bookType === 'ods' ? withPart(blank, '/content.xml', withBody) : withBody(blank.toString());
    expect(await keptOf(file)).toEqual([{ id: '00007', own: '7', title: 'Łódź', inherited: '00007', plain: '7' }]);
  });
});

it('counts the days before March 1900 as the program that saved the workbook does', async () => {
  const book = bookOf({
    Days: [
      ['id', 'date'],
      ['a', { t: 'n', v: 16, z: 'yyyy-mm-dd' }],
    ],
  });
  const xlsx = withPart(saved(book), '/docProps/app.xml', (xml) => xml.replace('SheetJS', 'LibreOffice/7.4'));
  const xls = saved(book, 'biff8');
  xls.write('\x04\x00\x00Calc    ', xls.indexOf('\x5C\x00\x70\x00', 0, 'latin1') + 4, 'latin1');
  expect(await keptOf(saved(book))).toEqual([{ id: 'a', date: '1900-01-16' }]);
  expect(await keptOf(xlsx)).toEqual([{ id: 'a', date: '1900-01-15' }]);
  expect(await keptOf(xls)).toEqual([{ id: 'a', date: '1900-01-15' }]);
});

it('says of half an XLS file that it is damaged, in its own words', async () => {
  const whole = saved(bookOf({ Long: [['id'], ...Array.from({ length: 900 }, (_, n) => [`a${n}`])] }), 'biff8');
  const failure = await readEntries(whole.subarray(0, whole.length / 2)).then(JSON.stringify, String);
  expect(failure).toContain('damaged or truncated');
  expect(failure).not.toMatch(/undefined|Cannot/);
});
