import { describe, expect, it } from 'vitest';
import type { ObjectProjection } from '#libs/projector';
import { searchProjection } from '#projections/search';
import { ok, pluck } from '#test/http';
import { contentsOf, retitled, withSearch } from '#test/views';
import { openVault, type TestVault, until } from '#test/vault';

const REPLAY = '/v1/projections/search/replay';
const ROWS = `id,title,year\n${Array.from({ length: 450 }, (_, n) => `${n},Work ${n},${n < 50 ? 'unknown' : n}`).join('\n')}`;
const ROW = { properties: { year: { type: 'integer', 'x-facet': 'range' } } };

/** 450 objects that carry a format, of which it accepts 400, and one that does not carry it. */
async function vaultWith(changes: Partial<ObjectProjection> = {}) {
  const gate = { isShut: false, waiting: 0, rendered: 0 };
  const insert: ObjectProjection['insert'] = async (db, renderings) => {
    gate.waiting++;
    await until(() => !gate.isShut);
    gate.waiting--;
    gate.rendered += renderings.length;
    await searchProjection.insert(db, renderings);
  };
  const vault = await openVault(withSearch({ insert, ...changes }));
  await vault.import(ROWS, 'institution=TATE&as=row');
  await vault.put('other');
  await vault.settled();
  await vault.addFormat('row', ROW);
  await vault.settled();
  gate.rendered = 0;
  return { vault, gate };
}

const released = async (vault: TestVault) => (await vault.search('filter=row.year:0..')).total;
const schemasOf = (vault: TestVault) => vault.sql(`select from pg_namespace where nspname like 'hv_search%'`);

describe.each([
  ['in full', undefined, 5000, 451],
  ['for a format, in place', 'row', 5000, 450],
  ['for a format, on a copy', 'row', 10, 450],
])('a replay %s', (_, format, mostObjectsInPlace, rendered) => {
  /** Gives an order while the replay is in the middle of a step. */
  async function interrupted(order: string) {
    const { vault, gate } = await vaultWith({ mostObjectsInPlace });
    gate.isShut = true;
    await ok(vault.admin.post(REPLAY, { format }));
    await until(() => gate.waiting > 0);
    const answer = ok(vault.admin.post(`${REPLAY}/${order}`));
    await (order === 'pause'
      ? answer
      : until(
          async () =>
            (
              await vault.sql(
                `select from pg_locks where locktype = 'advisory' and not granted and database = (select oid from pg_database where datname = current_database())`,
              )
            ).length > 0,
        ));
    gate.isShut = false;
    await answer;
    return vault;
  }

  it('renders no more than it must, reports, and gives what a full one gives', async () => {
    const { vault, gate } = await vaultWith({ mostObjectsInPlace });
    await vault.replay(format);
    expect(gate.rendered).toBe(rendered);
    expect(await vault.projection('search')).toMatchObject({
      state: 'live',
      lastReplay: { outcome: 'replayed', rendered, released: 400, held: 50, unseen: 0, parked: 0 },
    });
    expect((await ok(vault.anyone.get('/v1/projections/search'))).lastReplay).toBeUndefined();
    const contents = await contentsOf(vault);
    await vault.replay();
    expect(await contentsOf(vault)).toEqual(contents);
    expect((await vault.projection('search')).lastReplay).toMatchObject({ released: 0, held: 50 });
  });

  it('reports how many annotations a lagging view had yet to see', async () => {
    const { vault } = await vaultWith({ mostObjectsInPlace });
    await ok(vault.admin.post('/v1/projections/search/pause'));
    await vault.import('id,year\nlate 1,1901\nlate 2,1902\nlate 3,1903', 'institution=TATE&as=row');
    await ok(vault.admin.post(REPLAY, { format }));
    const report = await until(async () => (await vault.projection('search')).lastReplay);
    expect(report).toMatchObject({ outcome: 'replayed', released: 400, unseen: 3 });

    await ok(vault.admin.post('/v1/projections/search/resume'));
    await vault.settled();
    expect(await released(vault)).toBe(403);
  });

  it('stays paused over a restart while the view follows, and then goes on', async () => {
    const vault = await interrupted('pause');
    await vault.restart();
    await vault.put('meanwhile');
    expect([(await vault.search()).total, await released(vault)]).toEqual([452, 0]);
    const { state, replay } = await vault.projection('search');
    expect([state, replay.paused]).toEqual(['replaying', true]);
    const isInPlace = format !== undefined && rendered <= mostObjectsInPlace;
    expect([replay.done, replay.total, replay.secondsLeft > 0]).toEqual(
      isInPlace ? [0, 0, false] : [200, rendered, true],
    );

    await ok(vault.admin.post(`${REPLAY}/resume`));
    await vault.settled();
    expect([(await vault.search()).total, await released(vault)]).toEqual([452, 400]);
  });

  it('leaves nothing behind when it is cancelled', async () => {
    const vault = await interrupted('cancel');
    expect(await vault.projection('search')).toMatchObject({ state: 'stale', lastReplay: { outcome: 'cancelled' } });
    expect(await released(vault)).toBe(0);
    await until(async () => (await schemasOf(vault)).length === 1);
    expect(await vault.admin.post(`${REPLAY}/cancel`)).toMatchObject({ status: 409, body: { code: 'wrong-state' } });
  });
});

it('replays by itself when its code has a new version, while the old rows serve', async () => {
  const vault = await openVault();
  await vault.put('1', { title: 'old' });
  await vault.settled();
  let isAllowed = false;
  const insert: ObjectProjection['insert'] = async (db, renderings) => {
    await until(() => isAllowed);
    await searchProjection.insert(db, retitled(renderings, 'new'));
  };
  await vault.restart(withSearch({ version: searchProjection.version + 1, insert }));
  const titles = async () => pluck((await vault.search()).items, 'title');
  expect([(await vault.projection('search')).state, await titles()]).toEqual(['replaying', ['old']]);
  isAllowed = true;
  await vault.settled();
  expect(await titles()).toEqual(['new']);
});

describe('a check', () => {
  const differencesOf = async (vault: TestVault, name: string) => {
    await ok(vault.admin.post(`/v1/projections/${name}/replay`, { check: true }));
    const { lastReplay } = await until(async () => {
      const status = await vault.projection(name);
      return status.state !== 'replaying' && status;
    });
    expect(lastReplay.outcome).toBe('checked');
    return lastReplay.differences;
  };

  it('finds nothing in any sound view, while objects keep changing', async () => {
    const { vault } = await vaultWith();
    await vault.replay('row');
    const writing = new AbortController();
    const writer = (async () => {
      for (let n = 0; !writing.signal.aborted && n < 20_000; n++)
        await vault.put(`busy ${n % 5}`, { title: `Title ${n}` });
    })();
    const found = [];
    for (const { name } of await vault.projections()) found.push(...(await differencesOf(vault, name)));
    writing.abort();
    await writer;
    expect(found).toEqual([]);
  });

  it('names what has been tampered with, and leaves it so', async () => {
    const vault = await openVault();
    const ids = [await vault.put('1'), await vault.put('2'), await vault.put('3')].map((path) => path.slice(-36));
    await vault.settled();
    const [{ schema } = {}] = await vault.sql<Record<string, string>>(
      `select schema from hv_projector.generations where projection = 'search'`,
    );
    await vault.sql(`delete from ${schema}.document where id = '${ids[0]}'`);
    await vault.sql(`update ${schema}.document set sort_key = 'x' where id = '${ids[1]}'`);
    const contents = await contentsOf(vault);

    expect(await differencesOf(vault, 'search')).toEqual([
      { table: 'document', missing: 2, unexpected: 1, samples: ids.slice(0, 2).sort() },
    ]);
    expect(await contentsOf(vault)).toEqual(contents);
    await until(async () => (await schemasOf(vault)).length === 1);
  });
});
