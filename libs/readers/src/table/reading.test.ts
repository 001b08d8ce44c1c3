import { createReadStream, readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { describe, expect, it } from 'vitest';
import type { Mapping } from '#libs/vault';
import { corpusFile } from '#test/corpus';
import { deliveredFile, readEntries, readEverything, readRecords } from '#test/reading';
import { sampleTable } from './index.js';

const saying = (text: string) => expect.stringContaining(text);

async function understood(...given: Parameters<typeof deliveredFile>) {
  const file = deliveredFile(...given);
  const records = [];
  for await (const { record } of file.entries()) if (record) records.push(record);
  return { options: file.understood, records };
}

describe('without options', () => {
  const file = 'Sygnatura:;A/1\n\nLp.;Nr inw.;Tytuł;Title_en;autor_1;autor_2;Cena\n1;007;Łódź;Boat;Ana;Jan;900\n';

  it('finds the columns by their names, and says so once', async () => {
    expect(await readEverything(file)).toEqual([
      {
        choice:
          'read as CSV in utf-8, separated by semicolons, with the header on line 3. Took the ID from "Nr inw."; ' +
          'title from "Tytuł", "Title_en"; creator from "autor_1", "autor_2"; identifier from "Nr inw.".',
      },
      {
        line: 4,
        record: {
          localId: '007',
          core: {
            title: [{ value: 'Łódź' }, { value: 'Boat', lang: 'en' }],
            creator: [{ value: 'Ana' }, { value: 'Jan' }],
            identifier: [{ value: '007' }],
          },
          record: {
            'Lp.': '1',
            'Nr inw.': '007',
            Tytuł: 'Łódź',
            Title_en: 'Boat',
            autor_1: 'Ana',
            autor_2: 'Jan',
            Cena: '900',
          },
          kept: 'table',
          format: 'table',
        },
      },
    ]);
  });

  it('records options that read the file in the same way', async () => {
    const first = await understood(file);
    expect(first.options).toMatchObject({ format: 'csv', encoding: 'utf-8', idColumn: 'Nr inw.' });
    expect(await understood(file, first.options)).toEqual(first);
  });

  it('keeps apart IDs that only look alike', async () => {
    const ids = ['007', '7', '1.10', '1.1', 'a1', 'A1'];
    expect((await readRecords(`id\n${ids.join('\n')}`)).map(({ localId }) => localId)).toEqual(ids);
  });

  it('lists the columns of a table that has no ID, under the right separator', async () => {
    await expect(readEntries('Zbiory\nLp.;Co\n1;a, b, c, d\n2;e\n')).rejects.toThrow(
      '--id-column. Its columns are "Lp.", "Co".',
    );
  });

  it('takes a bare number for the ID unless it counts the rows', async () => {
    expect(await readRecords('Nr,Tytuł\nM-1,a')).toMatchObject([{ localId: 'M-1' }]);
    await expect(readRecords('Nr,Tytuł\n1,a\n2,b')).rejects.toThrow('"Nr" seems only to count the rows');
  });

  it('warns or refuses rather than let the values choose another ID column', async () => {
    const header = 'id,accession number,title\n';
    expect(await readEntries(`${header}1,A,a\n2,B,b\n3,,c`)).toMatchObject([
      { warning: saying('empty or repeated in 1 of the first 3 rows, and "id" in none') },
      { record: { localId: 'A' } },
      { record: { localId: 'B' } },
      { rejection: saying('is empty') },
    ]);
    await expect(readEntries(`${header}1,A,a\n2,,b\n3,,c`)).rejects.toThrow(
      '"id" in none. Choose one with --id-column',
    );
  });
});

it('takes marks of missing values for empty cells, and says so once', async () => {
  const entries = await readEntries('id,title,date\n1,NULL,\\N\n2,Null,#N/A\n3,N/A,#REF!\nNULL,a,b\n');
  expect(entries.map(({ record, rejection, warning }) => [record?.record ?? rejection, warning])).toEqual([
    [{ id: '1' }, '"title" holds NULL. Here and below, such a mark counts as an empty cell.'],
    [{ id: '2', title: 'Null' }, undefined],
    [{ id: '3', title: 'N/A' }, saying('#REF!')],
    [saying('holds NULL, which is no value'), undefined],
  ]);
  expect(entries[0]?.record?.core).toEqual({});
});

it('warns of a row that may be a note', async () => {
  const entries = await readEntries('id,title,date\n1,,\nPrinted on 3 May,,\n');
  expect(entries.map(({ warning }) => warning)).toEqual([undefined, saying('nothing but its ID')]);
});

it('warns of an ID that a spreadsheet has rounded', async () => {
  expect(await readEntries('id,title\n9.78831E+12,a')).toMatchObject([{ warning: saying('rounded') }]);
});

describe('with a mapping', () => {
  const file = 'Kod,Co,Z czego,Title\nK1,Dzban,GLINA/szkło,unmapped\n';
  const mapping: Mapping = {
    kind: 'table',
    id: 'kod',
    fields: [
      { field: 'title', from: 'CO', lang: 'pl' },
      { field: 'format', from: 'z  czego', split: '/', terms: 'materials' },
      { field: 'rights', value: 'CC0' },
    ],
    terms: { materials: { glina: 'clay' } },
  };

  it('fills the core by it alone, and keeps the row as it is', async () => {
    const { options, records } = await understood(file, { mapping });
    expect(options).toEqual({ format: 'csv', encoding: 'utf-8' });
    expect(records.map(({ localId, core, record }) => [localId, core, record['Z czego']])).toEqual([
      [
        'K1',
        {
          title: [{ value: 'Dzban', lang: 'pl' }],
          format: [{ value: 'clay' }, { value: 'szkło' }],
          rights: [{ value: 'CC0' }],
        },
        'GLINA/szkło',
      ],
    ]);
  });

  it.each<[Partial<Mapping>, string]>([
    [{ id: 'Nr' }, 'no column "Nr", which the mapping names. Its columns are "Kod", "Co"'],
    [{ fields: [{ field: 'date', from: 'Kiedy' }] }, 'no column "Kiedy"'],
    [{ kind: 'json' }, 'the mapping is for JSON'],
  ])('refuses one with %j', async (change, cause) => {
    await expect(readEntries(file, { mapping: { ...mapping, ...change } })).rejects.toThrow(cause);
  });
});

it('samples a table whose ID column is unknown', async () => {
  const source = () => Readable.from([Buffer.from('Spis\nKod;Co;Co;Ile;\nK1;a;b;NULL;\n\nK2;c;;;\nK3;d;;;\n')]);
  expect(await sampleTable(source, {}, 2)).toEqual({
    columns: ['Kod', 'Co', 'Ile'],
    rows: [
      { Kod: 'K1', Co: ['a', 'b'] },
      { Kod: 'K2', Co: 'c' },
    ],
  });
});

it('reads every table of the corpus without options', { timeout: 300_000 }, async (context) => {
  const expected = JSON.parse(readFileSync(corpusFile(context, 'expected.json'), 'utf8'));
  const paths = Object.keys(expected).filter((path) => ['csv', 'xlsx'].includes(expected[path].format));
  expect(paths).not.toEqual([]);
  for (const path of paths) {
    const { options, records } = await understood(readFileSync(corpusFile(context, path)));
    expect(expected[path], path).toMatchObject({
      records: records.length,
      identifier_column: options?.idColumn,
      first_identifier: records[0]?.localId,
      first_title: records[0]?.core.title?.[0]?.value ?? null,
    });
  }
});

it('samples a workbook of the corpus', async (context) => {
  const path = corpusFile(context, 'records/xlsx/npg-titles.xlsx');
  const { columns, rows } = await sampleTable(() => createReadStream(path), {}, 300);
  expect([columns, rows.length]).toEqual([['ObjectID', 'Title', 'DisplayOrder'], 300]);
});

it.each([
  ['publicationStatus', 'Published', 'Draft'],
  ['Public', 'Yes', 'No'],
  ['Private', 'no', 'TRUE'],
  ['Do publikacji', 'tak', 'NIE'],
  ['Status', '0', 'wersja robocza'],
])('warns once that rows are public whatever %s says', async (column, shown, withheld) => {
  const entries = await readEntries(`id,title,${column}\n1,a,${shown}\n2,b,${withheld}\n3,c,${withheld}\n`);
  expect(entries.map(({ record, warning }) => [record?.localId, warning])).toEqual([
    ['1', undefined],
    ['2', expect.stringMatching(`"${column}" holds "${withheld}".*All rows are imported and public`)],
    ['3', undefined],
  ]);
});

it.each([
  ['id,Object,Name,Date,Donor', 'b'],
  ['id,Date,Name,Address,Value', undefined],
  ['id,Date,Name,Medium,Donor', 'c'],
])('takes no name of a person for the title under %s', async (header, title) => {
  const [record] = await readRecords(`${header}\na,b,c,d,e\n`);
  expect(record?.core.title?.[0]?.value).toBe(title);
});

it.each(['|', '||'])('hints at splitting lists that are joined by %s', async (mark) => {
  const file = `id,title,subject\n1,a${mark}b,c${mark}d\n`;
  const [unsplit] = await readEverything(file);
  expect(unsplit?.choice).toContain(`Cells of "subject" seem to hold lists. To split them, give --split '${mark}'.`);
  expect((await readEverything(file, { split: mark }))[0]?.choice).not.toContain('--split');
});
