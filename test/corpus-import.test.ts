import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { expect, it } from 'vitest';
import { type Core, plainFormOf } from '#libs/vault';
import { readEntities, readEntityEntries } from '#test/authority';
import { corpusFile } from '#test/corpus';
import { ndjson, ok } from '#test/http';
import { deliveredFile } from '#test/reading';
import { openVault } from '#test/vault';

interface Expected {
  format: string;
  records: number;
  first_identifier: string | null;
  first_title: string | null;
  entity?: string;
  premis_events?: number;
}

const TABLES_OF_PEOPLE = /tate-artists|npg-constituents/;

function filesAbout(wanted: 'objects' | 'others', context: Parameters<typeof corpusFile>[0]) {
  const all = Object.entries<Expected>(JSON.parse(readFileSync(corpusFile(context, 'expected.json'), 'utf8')));
  return all.flatMap(([path, expected]) => {
    const isOther =
      /authority|eac-cpf/.test(expected.format) ||
      /Person|OrgUnit/.test(expected.entity ?? '') ||
      TABLES_OF_PEOPLE.test(path);
    return path.startsWith('records/') && isOther === (wanted === 'others') ? { path, ...expected } : [];
  });
}

it('reads every file of people, bodies and concepts to the expected count, first name and first ID', async (context) => {
  const files = filesAbout('others', context);
  expect(files).toHaveLength(11);
  for (const { path, records: count, first_title: title, first_identifier: identifier } of files) {
    const options = TABLES_OF_PEOPLE.test(path) ? { scheme: 'people' } : {};
    const entries = await readEntityEntries(readFileSync(corpusFile(context, path)), options);
    const entities = entries.flatMap(({ entity }) => entity ?? []);
    const others = entries.filter(({ record, rejection }) => record ?? rejection);
    expect.soft([entities.length, entities[0]?.localId, others], path).toEqual([count, identifier, []]);

    // The corpus gives a heading with the comma that parts it from its dates, and in CERIF only the family name.
    const [name] = entities[0].description.names;
    expect.soft(/persons/.test(path) ? name.main : plainFormOf(name), path).toBe(title?.replace(/,$/, ''));
  }
});

it("reads Tate's artists as persons, each with the years that its row gives", async (context) => {
  const file = readFileSync(corpusFile(context, 'records/csv/tate-artists.csv'));
  const rows: Record<string, string>[] = parse(file, { bom: true, columns: true });
  const found = (await readEntities(file, { scheme: 'tate' })).map(({ localId, description }) => {
    const [born, died] = ['beginning', 'end'].map((end) => description.events?.find(({ marks }) => marks === end));
    return [localId, description.class, born?.dating?.earliest, died?.dating?.earliest, born?.parties?.[0].name];
  });
  expect(found).toEqual(
    rows.map(({ id, yearOfBirth, yearOfDeath, placeOfBirth }) =>
      [id, 'person', yearOfBirth, yearOfDeath, placeOfBirth.trim()].map((cell) => cell || undefined),
    ),
  );
});

it('reads every file of objects, with no option, to the expected count, first title and first ID', async (context) => {
  const files = filesAbout('objects', context);
  expect(files.length).toBeGreaterThan(70);
  for (const { path, format, records: count, first_title: title, first_identifier: identifier } of files) {
    const found = {
      count: 0,
      rejections: [] as string[],
      first: undefined as { localId: string; core: Core } | undefined,
    };
    for await (const { record, rejection } of deliveredFile(readFileSync(corpusFile(context, path))).entries()) {
      if (record ?? rejection) found.count++;
      if (rejection) found.rejections.push(rejection);
      // A finding aid's own record comes after its components.
      if (!record?.parent) found.first ??= record;
    }
    const { localId, core = {} } = found.first ?? {};
    expect.soft([found.count, found.rejections], path).toEqual([count, []]);
    expect
      .soft(core.title?.[0]?.value ?? null, path)
      .toBe(title?.normalize(format === 'marc-iso2709' ? 'NFC' : undefined) ?? null);
    expect.soft([null, localId, ...(core.identifier ?? []).map(({ value }) => value)], path).toContain(identifier);
  }
});

it('imports the smaller ones whole: each record active, in every view, and unchanged the second time', async (context) => {
  const files = filesAbout('objects', context).filter(({ records }) => records < 500);
  const vault = await openVault();
  const importAll = () =>
    Promise.all(files.map(({ path }, n) => vault.import(readFileSync(corpusFile(context, path)), `institution=I${n}`)));

  const runs = await importAll();
  expect(runs.map(({ state, created }, n) => [files[n]?.path, state, created])).toEqual(
    files.map(({ path, records }) => [path, 'finished', records]),
  );
  await vault.settled();
  expect((await vault.projections()).map(({ state, parked }: never) => [state, parked])).toEqual(
    Array.from({ length: 6 }, () => ['live', 0]),
  );
  expect((await vault.search()).total).toBe(files.reduce((sum, { records }) => sum + records, 0));
  for (const format of new Set<string>(runs.flatMap(({ formats }) => formats).filter((name) => name.startsWith('hv-'))))
    expect((await ok(vault.admin.get(`/v1/formats/${format}/held`))).total, format).toBe(0);

  const acts = ndjson((await vault.admin.get('/v1/log')).text).filter(({ type }) => type === 'PreservationRecorded');
  expect(acts).toHaveLength(files.reduce((sum, { premis_events: events = 0 }) => sum + events, 0));
  expect((await importAll()).map(({ unchanged }) => unchanged)).toEqual(files.map(({ records }) => records));
});
