import { describe, expect, it } from 'vitest';
import type { ObjectProjection } from '#libs/projector';
import { searchProjection } from '#projections/search';
import { ok, pluck } from '#test/http';
import { contentsOf, withSearch } from '#test/views';
import { note, NOTE_SCHEMA, openVault, type TestVault, until } from '#test/vault';

const csvOf = (count: number) =>
  `id,title,medium\n${Array.from({ length: count }, (_, n) => `${n},Work ${n},${n % 2 ? 'oil' : 'ink'}`).join('\n')}`;
const MEDIUM = { properties: { medium: { 'x-facet': true, 'x-rdf': 'dcterms:medium' } } };
const statesOf = async (vault: TestVault) => pluck(await vault.projections(), 'state');
const schemasOf = async (vault: TestVault) =>
  pluck(await vault.sql('select schema from hv_projector.generations order by projection'), 'schema');

/** A vault that has seen every kind of event. */
async function livedInVault() {
  const vault = await openVault();
  await vault.import(csvOf(30), 'institution=TATE&as=row');
  await vault.addFormat('note', NOTE_SCHEMA);
  for (const n of [1, 2, 3, 4]) {
    const path = await vault.put(`o${n}`, { title: `Title ${n}`, creator: 'Shared', date: '1850s' });
    const { id } = await ok(vault.admin.post(`${path}/annotations`, note('first')));
    await vault.settled();
    await ok(vault.admin.put(`${path}/annotations/${id}`, { body: { text: `second ${n}`, grade: 'good' } }));
    if (n === 1) await ok(vault.admin.delete(`${path}/annotations/${id}`));
    if (n <= 3) await ok(vault.admin.delete(path));
    if (n <= 2)
      await ok(
        vault.admin.put(`/v1/institutions/MNK/objects/o${n}`, { core: { type: 'PhysicalObject' }, dataset: 'Back' }),
      );
  }
  await vault.settled();
  return vault;
}

describe('a replay', () => {
  it('gives the rows that following the log gave', async () => {
    const vault = await livedInVault();
    const [live, schemas] = [await contentsOf(vault), await schemasOf(vault)];
    await vault.replay();

    expect(await contentsOf(vault)).toEqual(live);
    expect((await schemasOf(vault)).filter((schema) => schemas.includes(schema))).toEqual([]);
    expect([live['search.document'], live['rdf.graph']].map((rows) => rows?.length)).toEqual([33, 35]);
  });

  it('for one format releases what was held, in place, and gives what a full one gives', async () => {
    const vault = await livedInVault();
    const schemas = await schemasOf(vault);
    await vault.addFormat('row', MEDIUM);
    await vault.settled();
    expect(await statesOf(vault)).toEqual(['live', 'stale', 'stale', 'live', 'live', 'live']);
    expect((await vault.search('filter=row.medium:oil')).total).toBe(0);

    await vault.replay('row');
    expect(await statesOf(vault)).toEqual(['live', 'live', 'live', 'live', 'live', 'live']);
    expect((await vault.search('filter=row.medium:oil')).total).toBe(15);
    expect(await schemasOf(vault)).toEqual(schemas);

    const partial = await contentsOf(vault);
    await vault.replay();
    expect(await contentsOf(vault)).toEqual(partial);
  });

  it.each(['while the server is stopped', 'under the running server'])(
    'brings back every table that is dropped %s',
    async (when) => {
      const vault = await livedInVault();
      const live = await contentsOf(vault);
      const dropAll = async () => {
        const tables = await vault.sql<{ name: string }>(
          `select schemaname || '.' || tablename as name from pg_tables where schemaname like 'hv\\_%'`,
        );
        for (const { name } of tables) await until(() => vault.sql(`drop table ${name} cascade`).catch(() => false));
      };
      await (when.includes('stopped') ? vault.restart({}, dropAll) : dropAll());
      await vault.replay();

      expect(await contentsOf(vault)).toEqual(live);
      expect(await vault.sql('select from vault.object_current')).toHaveLength(34);
    },
  );

  it('starts by itself when the base URL changes', async () => {
    const vault = await openVault();
    const path = await vault.put('1');
    await vault.settled();
    await vault.restart({ baseUrl: 'https://moved.test' });
    await vault.settled();
    expect((await vault.anyone.get(`${path}/rdf`)).text).not.toContain('127.0.0.1');
  });

  it('lets searching and writing go on, with totals that never drop', async () => {
    const vault = await openVault(withSearch({ mostObjectsInPlace: 100 }));
    await vault.import(csvOf(1500), 'institution=TATE&as=row');
    await vault.settled();
    await vault.addFormat('row', MEDIUM);
    const [schemas, totals] = [await schemasOf(vault), [(await vault.search()).total]];

    let written = 0;
    for (const format of ['row', undefined]) {
      expect((await vault.admin.post('/v1/projections/search/replay', { format })).status).toBe(202);
      do {
        const [, { total, facets }] = await Promise.all([
          vault.put(`during ${written++}`),
          ok(vault.anyone.get('/v1/search')),
        ]);
        totals.push(total);
        expect([undefined, 750]).toContain(facets['row.medium']?.[0].count);
      } while ((await vault.projection('search')).state === 'replaying');
    }

    expect(totals).toEqual(totals.toSorted((a, b) => a - b));
    expect(await vault.search()).toMatchObject({
      total: 1500 + written,
      facets: { 'row.medium': [{ count: 750 }, { count: 750 }] },
    });
    expect(await schemasOf(vault)).not.toEqual(schemas);
  });

  it('that fails leaves the old generation serving, and can be tried again', async () => {
    const vault = await openVault();
    await vault.put('1');
    await vault.settled();
    await vault.restart(withSearch({ indexes: 'create index on no_such_table (x);' }));
    await vault.replay();

    expect(await vault.projection('search')).toMatchObject({
      state: 'failed',
      error: expect.stringContaining('no_such_table'),
    });
    await vault.put('2');
    expect((await vault.search()).total).toBe(2);

    await vault.restart();
    await vault.replay();
    expect((await vault.projection('search')).state).toBe('live');
  });
});

it('parks an object that cannot be projected, takes it from the view, and goes on with the others', async () => {
  const render: ObjectProjection['render'] = async (objects, ...rest) => {
    if (objects.some(({ core }) => core.title?.[0]?.value === 'Poison')) throw new Error('It cannot be rendered.');
    return searchProjection.render(objects, ...rest);
  };
  const vault = await openVault(withSearch({ render }));
  await vault.import(csvOf(20), 'institution=MNK');
  await vault.settled();
  await vault.import(csvOf(40).replace('Work 7,', 'Poison,').replace('Work 33,', 'Poison,'), 'institution=MNK');

  expect((await vault.search()).total).toBe(38);
  expect(await vault.projection('search')).toMatchObject({
    state: 'live',
    parked: 2,
    parkedObjects: [{ error: 'It cannot be rendered.' }, {}],
  });
  expect((await vault.anyone.get('/v1/projections')).text).not.toContain('cannot be rendered');

  await vault.put('7', { title: 'Mended' });
  expect([(await vault.search()).total, (await vault.projection('search')).parked]).toEqual([39, 1]);
});

it('reports a full disk that holds a view up, and goes on when there is room', async () => {
  let isFull = true;
  const insert: ObjectProjection['insert'] = (...rows) =>
    isFull
      ? Promise.reject(Object.assign(new Error('No space left'), { code: '53100' }))
      : searchProjection.insert(...rows);
  const vault = await openVault(withSearch({ insert }));
  await vault.put('1');
  await until(async () => (await vault.projection('search')).state === 'failed');
  expect(vault.warnings).toEqual(['The search view cannot follow the log: No space left']);

  isFull = false;
  expect((await vault.search()).total).toBe(1);
  expect(await vault.projection('search')).toMatchObject({ state: 'live', parked: 0 });
});

// Limit: The wait for `minPosition`
it('makes a reader wait for minPosition, up to a limit', async () => {
  const vault = await openVault({ patienceMs: 50 });
  await ok(vault.admin.post('/v1/projections/search/pause'));
  const { position } = await ok(vault.admin.put('/v1/institutions/MNK/objects/1', { core: {} }));
  expect(await vault.anyone.get(`/v1/search?minPosition=${position}`)).toMatchObject({
    status: 503,
    body: { code: 'view-behind' },
  });

  await vault.restart({ patienceMs: 60_000 });
  expect(await vault.projection('search')).toMatchObject({ state: 'paused', lag: expect.toSatisfy((lag) => lag >= 2) });
  const waiting = vault.anyone.get(`/v1/search?minPosition=${position}`);
  await ok(vault.admin.post('/v1/projections/search/resume'));
  expect((await waiting).body.total).toBe(1);
});
