import { expect, it } from 'vitest';
import { labelOf } from '#libs/vault';
import { readEntities, readEntityEntries } from '#test/authority';
import { deliveredFile, readEverything } from '#test/reading';

const scheme = 'people';
const PEOPLE = `Id;Nazwisko;Imię;Warianty;Data urodzenia;Rok śmierci;Miejsce urodzenia;Płeć;VIAF;Biogram;Telefon
p1;Matejko;Jan;Mateyko, Jan|JM;24.06.1838;1893;Kraków;M;https://viaf.org/viaf/123;Malarz | rysownik;555\n`;

it('reads a Polish table of people with no option but the scheme', async () => {
  const [{ choice }] = await readEverything(PEOPLE, { scheme });
  expect(choice).toContain('The rows are of the class person, to judge by "Nazwisko".');
  expect(choice).toContain('Kept as private notes: "Telefon".');
  expect(choice).toContain(`give --split '|'`);

  expect((await readEntities(PEOPLE, { scheme, split: '|' }))[0]).toEqual({
    localId: 'p1',
    description: {
      class: 'person',
      subclass: 'real person',
      names: [
        { main: 'Matejko', secondary: 'Jan', rules: 'RDA', preferred: true },
        { main: 'Mateyko', secondary: 'Jan', rules: 'RDA' },
        { main: 'JM', rules: 'RDA' },
      ],
      identifiers: [{ scheme: 'viaf', value: '123' }],
      dating: { value: '24.06.1838–1893', earliest: '1838-06-24', latest: '1893' },
      events: [
        {
          marks: 'beginning',
          dating: { value: '24.06.1838', earliest: '1838-06-24', latest: '1838-06-24' },
          parties: [{ role: 'place', name: 'Kraków' }],
        },
        { marks: 'end', dating: { value: '1893', earliest: '1893', latest: '1893' } },
      ],
      history: 'Malarz | rysownik',
      notes: [{ type: 'gender', value: 'M' }],
      privateNotes: [{ type: 'Telefon', value: '555' }],
    },
  });
});

it.each([
  ['id,name,latitude,longitude\n1,Łódź,51.77,19.45', 'place'],
  ['id,name,founded,lat,lon\n1,Łódź,1423,51.77,19.45', 'place'],
  ['id,name,broader\n1,oak,wood', 'concept'],
  ['id,name,founded\n1,Tate,1897', 'body'],
  ['id,name,yearOfBirth\n1,Turner,1775', 'person'],
  ['id,name,type\n1,Tate,Institution', 'body'],
])('tells the class from %j', async (file, kind) => {
  expect(await readEntities(file, { scheme })).toMatchObject([{ description: { class: kind } }]);
});

it('gives a concept a preferred name in each language, and its broader term by ID or name', async () => {
  const [entity] = await readEntities('id,term_en,term_pl,broader\n1,oak,dąb,wood', { scheme });
  expect(entity.description.names).toEqual([
    { main: 'oak', lang: 'en', rules: 'RDA', preferred: true },
    { main: 'dąb', lang: 'pl', rules: 'RDA', preferred: true },
  ]);
  expect(entity.relations).toEqual([{ type: 'broader', localId: 'wood', name: 'wood' }]);
});

it('lets the options overrule, recognises the other columns, and reads the same from what it understood', async () => {
  const file = 'id,code,name,who,notes,born\n1,k1,wrong,"Tate, Britain",secret,1897';
  const map = [
    { field: 'name', column: 'WHO' },
    { field: 'privateNote', column: 'notes' },
  ];
  const options = { scheme, class: 'body', idColumn: 'code', map };
  const [entity] = await readEntities(file, options);
  const { description } = entity;
  expect([entity.localId, description.class, labelOf(description)]).toEqual(['k1', 'body', 'Tate, Britain']);
  expect([description.notes, description.dating?.earliest]).toEqual([undefined, '1897']);
  expect(description.privateNotes?.map(({ value }) => value)).toEqual(['secret', '1', 'wrong']);

  const delivered = deliveredFile(file, options);
  for await (const { rejection } of delivered.entries()) expect(rejection).toBeUndefined();
  expect(await readEntities(file, delivered.understood)).toEqual([entity]);
});

it('takes 0 for no year, and the exacter of two dates', async () => {
  const file = 'id,name,born,died,dates\n1,A,1971,0,born 20 Jan 1971';
  expect((await readEntities(file, { scheme }))[0].description.events).toEqual([
    { marks: 'beginning', dating: { value: '20 Jan 1971', earliest: '1971-01-20', latest: '1971-01-20' } },
  ]);
});

it.each(['1930.0', '"1,930"', '1 930', '1.930E+03'])('reads the year %s', async (year) => {
  const [{ description }] = await readEntities(`id,name,born\n1,A,${year}`, { scheme });
  expect(description.dating).toEqual({ value: '1930–', earliest: '1930' });
});

it('reads a negative year', async () => {
  const [{ description }] = await readEntities('id,name,born,died\n1,A,-100,-44', { scheme });
  expect(description.dating).toMatchObject({ earliest: '-100', latest: '-44' });
});

it('makes no death of what is no date, and warns only if it may have been one', async () => {
  const entries = await readEntityEntries('id,name,died\n1,A,living\n2,B,31.02.19x', { scheme });
  expect(
    entries.map(({ entity, warning }) => [entity?.description.events, entity?.description.privateNotes, warning]),
  ).toEqual([
    [undefined, [{ type: 'died', value: 'living' }], undefined],
    [undefined, [{ type: 'died', value: '31.02.19x' }], expect.stringContaining('not understood as a date')],
  ]);
});

it('rejects only the rows that have no name or no class', async () => {
  const file = 'id,name,type,viaf\n1,,person,\n2,B,ship,\n3,C,person,n/a';
  expect(await readEntityEntries(file, { scheme })).toMatchObject([
    { line: 2, rejectedId: '1', rejection: expect.stringContaining('has no name') },
    { line: 3, rejectedId: '2', rejection: expect.stringContaining('"type" holds "ship", which is no class') },
    { line: 4, entity: { localId: '3' }, warning: expect.stringContaining('viaf-unchecked') },
  ]);
});

it.each([
  ['id,name\n1,A', {}, 'Give --class'],
  ['id,name\n1,A', { class: 'ship' }, 'there is no class "ship"'],
  ['id,who\n1,A', { class: 'person' }, '--map name=COLUMN'],
  ['id,who\n1,A', { map: [{ field: 'title', column: 'who' }] }, 'an entity has no field "title"'],
  ['name,born\nA,1900', {}, '--id-column'],
])('refuses %j with %j', async (file, options, cause) => {
  await expect(readEntities(file, { scheme, ...options })).rejects.toThrow(cause);
});
