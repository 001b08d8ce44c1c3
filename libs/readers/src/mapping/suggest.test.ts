import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import type { Mapping } from '#libs/vault';
import { deliveredFile, readEntries } from '#test/reading';
import { faultsOfMapping, suggestMapping } from './index.js';

const TABLE =
  'Nr inw.,Tytuł,Autor,Słowa kluczowe,Cena,Dział,Uwagi\nA/1,Waza; duża,"Ruiz, Ana",glina; kwiaty,100,ceramika,\nA/2,Dzban,Lis,glina,,szkło,\n';

/** Whatever is suggested must be sound, and must import its own sample. */
async function suggested(file: string | Buffer, earlier: Parameters<typeof suggestMapping>[2] = []) {
  const suggestion = await suggestMapping(deliveredFile(file), {}, earlier);
  expect(faultsOfMapping(suggestion.mapping)).toEqual([]);
  const entries = await readEntries(file, { mapping: suggestion.mapping });
  expect([entries.filter(({ record }) => record).length, entries.filter(({ rejection }) => rejection)]).toEqual([
    suggestion.sampled,
    [],
  ]);
  return suggestion;
}

it('maps a table by its headings, splits lists but not prose, and lists the rest', async () => {
  const { mapping, unmapped, notes } = await suggested(gzipSync(TABLE));
  expect(mapping).toEqual({
    kind: 'table',
    id: 'Nr inw.',
    fields: [
      { field: 'title', from: 'Tytuł' },
      { field: 'creator', from: 'Autor' },
      { field: 'identifier', from: 'Nr inw.' },
      { field: 'subject', from: 'Słowa kluczowe', split: ';' },
    ],
  });
  expect(unmapped).toEqual([
    { selector: 'Cena', filled: 1, examples: ['100'] },
    { selector: 'Dział', filled: 2, examples: ['ceramika', 'szkło'] },
    { selector: 'Uwagi', filled: 0, examples: [] },
  ]);
  expect(notes).toEqual([expect.stringMatching(/looks private.*"Cena"/)]);
});

it.each(['Ruiz (Spanish; 1900)', 'Lis &amp; Son', 'https://x.test/a;b'])('sees no list in %s', async (creator) => {
  expect((await suggested(`id,creator\n1,${creator}\n`)).mapping.fields).toEqual([
    { field: 'creator', from: 'creator' },
  ]);
});

it('takes over rules from earlier mappings in their order, but nothing private', async () => {
  const table = (fields: Mapping['fields'], kinds: Record<string, string>): Mapping => ({
    kind: 'table',
    id: 'Nr',
    fields,
    terms: { kinds },
  });
  const first = table(
    [
      { field: 'type', from: 'dział', terms: 'kinds' },
      { field: 'date', from: 'Rok' },
      { field: 'description', from: 'Cena' },
    ],
    { ceramika: 'pottery' },
  );
  const second = table(
    [
      { field: 'subject', from: 'Dział' },
      { field: 'contributor', from: 'Autor', role: 'potter', terms: 'kinds' },
    ],
    { Lis: 'Lis, Jan' },
  );
  const { mapping, notes } = await suggested(TABLE, [
    { name: 'first', mapping: first },
    { name: 'second', mapping: second },
  ]);
  expect(mapping.fields.map(({ field, from, terms }) => [field, from, terms].join())).toEqual([
    'type,dział,kinds',
    'contributor,Autor,kinds-2',
    'title,Tytuł,',
    'identifier,Nr inw.,',
    'subject,Słowa kluczowe,',
  ]);
  expect(mapping.terms).toEqual({ kinds: { ceramika: 'pottery' }, 'kinds-2': { Lis: 'Lis, Jan' } });
  expect(notes).toContain('The rules for "dział" come from the mapping "first".');
  expect(notes).toContain('The terminology table "kinds" lacks "szkło".');
});

it('maps JSON within a wrapper', async () => {
  const docs = [
    {
      id: 1,
      title: 'Vase',
      makers: [{ name: 'Ruiz', born: 1900 }],
      acquisition: { date: '1999' },
      storage: { place: 'B4' },
    },
  ];
  const { mapping, unmapped } = await suggested(JSON.stringify({ response: { docs } }));
  expect(mapping).toEqual({
    kind: 'json',
    records: '/response/docs',
    id: '/id',
    fields: [
      { field: 'title', from: '/title' },
      { field: 'creator', from: '/makers/*/name' },
    ],
  });
  expect(unmapped.map(({ selector }) => selector)).toEqual(['/makers/*/born', '/acquisition/date', '/storage/place']);
});

it.each([
  [
    '<export id="e"><head><date>1</date></head><list><pot id="1"><title>a</title></pot><pot id="2"><title>b</title></pot></list></export>',
    '/export/list/pot',
    '@id',
    'title',
  ],
  [
    '<pot><id>1</id><title>a</title><maker><id>5</id><n>x</n></maker><maker><id>6</id><n>y</n></maker></pot>',
    '/pot',
    'id',
    'title',
  ],
  ['<all><item><id>1</id><titles><title>a</title></titles></item></all>', '/all/item', 'id', 'titles/title'],
  [
    '<all><room id="r"><item id="1"><title>a</title></item></room><room id="s"><item id="2"><title>b</title></item></room></all>',
    '/all/room/item',
    '@id',
    'title',
  ],
  [
    '<dump><row><field name="id">1</field><field name="title">a</field></row></dump>',
    '/dump/row',
    "field[@name='id']",
    "field[@name='title']",
  ],
])('finds the records of XML (%#)', async (text, records, id, from) => {
  expect((await suggested(text)).mapping).toEqual({ kind: 'xml', records, id, fields: [{ field: 'title', from }] });
});

it('says that a known standard needs no mapping', async () => {
  const text =
    '<oai_dc:dc xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:identifier>1</dc:identifier><dc:title>Jug</dc:title></oai_dc:dc>';
  expect((await suggested(text)).notes).toContainEqual(expect.stringMatching(/Dublin Core.*needs no mapping/));
});

it('proposes a field that tells the records apart if none is named like an ID', async () => {
  const { mapping, notes } = await suggested(
    '[{"price": 1, "title": "Jug", "mark": "a"}, {"price": 2, "title": "Jug", "mark": "b"}]',
  );
  expect([mapping.id, notes[0]]).toEqual(['/mark', expect.stringContaining('No field is plainly the ID')]);
});

it('prefers what is named like a number for the ID of a single record', async () => {
  const text =
    '<pot><title>Jug</title><potCode kind="old">7</potCode><makers><maker><makerName>Ruiz</makerName></maker></makers></pot>';
  expect((await suggested(text)).mapping).toMatchObject({
    id: 'potCode',
    fields: [{ from: 'title' }, { from: 'makers/maker/makerName' }],
  });
});

it('tells what a given mapping leaves out, however its selectors are spelt', async () => {
  const fields: Mapping['fields'] = [
    { field: 'creator', from: './/by' },
    { field: 'title', from: 'title[1]' },
    { field: 'date', from: 'made' },
  ];
  const mapping: Mapping = { kind: 'xml', records: '//pot', id: '@n', fields };
  const file = deliveredFile(
    '<all><pot n="1"><title>a</title><title>b</title><who><by>Ruiz</by><born>1900</born></who><copy>1</copy></pot></all>',
  );
  const suggestion = await suggestMapping(file, { mapping }, []);
  expect(suggestion).toMatchObject({ mapping, notes: ['Nothing in the sample is selected by "made".'] });
  expect(suggestion.unmapped.map(({ selector }) => selector)).toEqual(['title', 'who/born', 'copy']);
  await expect(suggestMapping(deliveredFile(TABLE), { mapping }, [])).rejects.toThrow(
    'this is a table, and the mapping is for XML',
  );
});

it('refuses a file without records', async () => {
  await expect(suggestMapping(deliveredFile('[]'), {}, [])).rejects.toThrow('no records');
});

it("takes no record's timestamp for a date, in a draft or by name", async () => {
  const record = (id: number) =>
    `<item type="vase" created="2010-01-01T10:00:00"><id>${id}</id><year>1790</year></item>`;
  const file = `<list>${record(1)}${record(2)}</list>`;
  const { fields } = (await suggested(file)).mapping;
  expect(fields.filter(({ field }) => field === 'date')).toEqual([{ field: 'date', from: 'year' }]);
  const [first] = await readEntries(file, { idColumn: 'id' });
  expect(first.record?.core).toMatchObject({ date: [{ value: '1790' }], type: [{ value: 'vase' }] });
});

it('says that a mapping publishes what is marked as private', async () => {
  const { notes } = await suggested('[{"id": "a", "title": "Vase", "public": false}]');
  expect(notes).toContainEqual(expect.stringContaining('marked as private'));
});
