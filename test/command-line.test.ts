import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { sql } from 'kysely';
import { expect, it } from 'vitest';
import { connect } from '#libs/database';
import { shippedFile } from '#libs/release';
import { hvault, serve } from '#test/cli';
import { corpusFile, premisValidator } from '#test/corpus';
import { ok, pluck } from '#test/http';
import { afterThisTest, newDatabase, newFolder, query } from '#test/scratch';
import { openVault, until } from '#test/vault';

const MAP = ['title=title', 'creator=artist', 'date=dateText', 'type=classification', 'subject=subjects'].flatMap(
  (pair) => ['--map', pair],
);
const IMPORT = [
  'import',
  'works.csv.gz',
  '--institution',
  'TATE',
  '--id-column',
  'accession_number',
  ...MAP,
  '--split',
  '|',
  '--as',
  'tate',
];
const PRB = 'Pre-Raphaelite Brotherhood';

/** Import, search, add a format, replay and import again, with no server running. Returns N01506 as RDF and PREMIS. */
async function playScene(rows: Record<string, string>[]) {
  const cwd = await newFolder();
  const quoted = (cells: string[]) => cells.map((cell) => `"${cell.replaceAll('"', '""')}"`).join(',');
  writeFileSync(
    join(cwd, 'works.csv.gz'),
    gzipSync([Object.keys(rows[0] ?? {}), ...rows.map(Object.values)].map(quoted).join('\n')),
  );
  const run = async (...args: string[]) => {
    const { code, stdout, stderr } = await hvault([...args, '--json'], { cwd });
    expect(code, stderr).toBe(0);
    return JSON.parse(stdout);
  };

  const counts = {
    id: expect.any(String),
    read: rows.length,
    created: 0,
    updated: 0,
    unchanged: 0,
    rejected: 0,
    warnings: [],
  };
  expect(await run(...IMPORT)).toEqual({ ...counts, created: rows.length });
  expect(pluck((await run('search', 'ophelia')).items, 'localId')).toContain('N01506');
  expect(await run('formats', 'add', 'tate', shippedFile('examples', 'tate.schema.json'), '--replay')).toMatchObject({
    name: 'tate',
    version: 1,
  });

  const { anyone } = await serve([], { cwd });
  const totalFor = async (filter: string) => (await run('search', '--filter', filter)).total;
  expect(await totalFor(`tate.movements:${PRB}`)).toBe(
    rows.filter(({ movements }) => movements?.split('|').includes(PRB)).length,
  );
  expect(await totalFor('tate.medium:Oil paint on canvas')).toBe(
    rows.filter(({ medium }) => medium === 'Oil paint on canvas').length,
  );
  expect(await run(...IMPORT)).toEqual({ ...counts, unchanged: rows.length });

  const { id, revision } = await ok(anyone.get('/v1/institutions/TATE/objects/N01506'));
  expect(revision).toBe(2);
  return {
    rdf: (await anyone.get(`/v1/objects/${id}/rdf`)).text,
    premis: (await anyone.get(`/v1/objects/${id}/premis`)).text,
  };
}

it('plays the whole scene', async () => {
  const rows = Array.from({ length: 12 }, (_, n) => ({
    accession_number: `N0${1500 + n}`,
    title: n === 6 ? 'Ophelia' : `Study ${n}`,
    artist: 'Unknown painter',
    dateText: '1851–2',
    classification: 'painting',
    subjects: 'river|willow',
    medium: n % 2 ? 'Ink on paper' : 'Oil paint on canvas',
    movements: ['', PRB, `Victorian|${PRB}`][n % 3] ?? '',
  }));
  const { rdf, premis } = await playScene(rows);
  expect(rdf).toContain('dcterms:medium "Oil paint on canvas"');
  expect(premis).toContain('>ingestion</eventType>');
});

it("plays the whole scene on a part of Tate's collection", async (context) => {
  const validate = premisValidator(context);
  const all = parse<Record<string, string>>(
    gunzipSync(readFileSync(corpusFile(context, 'records/large/tate-artworks.csv.gz'))),
    { columns: true, bom: true },
  );
  const { rdf, premis } = await playScene(
    all.filter((row, index) => index % 100 === 0 || row.movements?.includes(PRB)),
  );
  expect(rdf).toContain('dcterms:medium "Oil paint on canvas"');
  expect(() => validate(premis)).not.toThrow();
});

it('resumes a replay that was killed halfway, and shows its position, total and rate', async () => {
  const databaseUrl = await newDatabase();
  const options = { cwd: await newFolder(), env: { HVAULT_DATABASE_URL: databaseUrl } };
  writeFileSync(
    join(options.cwd, 'works.csv'),
    `id,title\n${Array.from({ length: 1000 }, (_, n) => `${n},Work`).join('\n')}`,
  );
  const killed = await serve([], options);
  expect((await hvault(['import', 'works.csv', '--institution', 'MNK'], options)).code).toBe(0);

  // The step that would pass 400 objects waits for a lock that the test holds.
  const gate = connect(databaseUrl, { connections: 1 });
  afterThisTest(() => gate.destroy());
  await sql`select pg_advisory_lock(1)`.execute(gate);
  await query(
    databaseUrl,
    `create function gate() returns trigger language plpgsql as $$ begin perform pg_advisory_xact_lock(1); return new; end $$`,
  );
  await query(
    databaseUrl,
    `create trigger gate before update on hv_projector.generations for each row when (new.done > 400) execute function gate()`,
  );
  const next = async () =>
    (await query(databaseUrl, `select schema, done from hv_projector.generations where phase = 'load'`))[0];
  await ok(killed.admin.post('/v1/projections/search/replay'));
  await until(async () => (await next())?.done === 400);
  const { schema } = (await next()) ?? {};
  await killed.stop('SIGKILL');

  const { anyone } = await serve([], options);
  expect((await hvault(['status'], options)).stdout).toMatch(
    /search +replaying +0 +load, 400 of 1,000 at [\d,]+\/s, position \d+/,
  );
  expect((await ok(anyone.get('/v1/search'))).total).toBe(1000);

  await sql`select pg_advisory_unlock(1)`.execute(gate);
  await until(async () => (await ok(anyone.get('/v1/projections/search'))).state === 'live');
  expect(await query(databaseUrl, `select schema from hv_projector.generations where projection = 'search'`)).toEqual([
    { schema },
  ]);
  expect((await ok(anyone.get('/v1/search'))).total).toBe(1000);
});

it('reaches the server in HVAULT_URL, and tells by its exit status what happened', async () => {
  const vault = await openVault();
  const cwd = await newFolder();
  const run = (args: string[], key = vault.admin.key) =>
    hvault(args, { cwd, env: { HVAULT_URL: vault.url(), HVAULT_KEY: key } });
  writeFileSync(join(cwd, 'a.csv'), 'id,title\n1,Red\u009B31m\n,No ID');
  writeFileSync(join(cwd, 'bad.json'), '{"type":"thing"}');

  expect(await run(['import', 'a.csv', '--institution', 'MNK'])).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('2 read, 1 created, 0 updated, 0 unchanged, 1 rejected'),
    stderr: expect.stringMatching(/100% +2\/2[^]*a.csv, line 3: the ID column "id" is empty/),
  });
  expect(await run(['search', 'red'], '')).toMatchObject({ code: 0, stdout: 'MNK  1  Red 31m\n1 found.\n' });
  const partly = await run(['import', 'a.csv', 'bad.json', '--institution', 'MNK', '--json']);
  expect(JSON.parse(partly.stdout)).toMatchObject({
    read: 2,
    unchanged: 1,
    error: expect.stringContaining('bad.json'),
  });
  expect((await run(['replay'], '')).stderr).toContain('Set HVAULT_KEY');
  expect(await run(['replay', 'search'])).toMatchObject({ code: 0, stdout: expect.stringMatching(/search +live +0/) });

  for (const [code, cause, ...args] of [
    [1, 'no such file', 'import', 'absent.csv', '--institution', 'MNK'],
    [1, 'there is no column "nr"', 'import', 'a.csv', '--institution', 'MNK', '--id-column', 'nr'],
    [1, '/schema/type', 'formats', 'add', 'bad', 'bad.json'],
    [2, '--institution', 'import', 'a.csv'],
    [2, 'FIELD is one of title', 'import', 'a.csv', '--institution', 'MNK', '--map', 'name=title'],
    [2, 'There are: vault, search', 'replay', 'nothing'],
    [2, 'unknown command', 'explode'],
  ] as const) {
    expect(await run([...args])).toMatchObject({ code, stdout: '', stderr: expect.stringContaining(cause) });
  }
});
