import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sql } from 'kysely';
import { intervalProvider } from 'rxjs/internal/scheduler/intervalProvider';
import { describe, expect, inject, it, onTestFinished } from 'vitest';
import { startServer } from '#apps/server';
import { adminKeyIn, readAdminKey } from '#libs/data-folder';
import type { ObjectProjection } from '#libs/projector';
import { PROJECTIONS } from '#projections';
import { searchProjection } from '#projections/search';
import { hvault, serve, startHvault } from '#test/cli';
import { times } from '#test/events';
import { clientOf, ok, pluck } from '#test/http';
import { afterThisTest, newDatabase, newFolder } from '#test/scratch';
import { note, NOTE_SCHEMA, openVault, type TestVault, until } from '#test/vault';
import { retitled } from '#test/views';

const withSearch = (insert: ObjectProjection['insert']) =>
  PROJECTIONS.map((projection) => (projection === searchProjection ? { ...searchProjection, insert } : projection));

const ledBy = async (url: string) =>
  [...(await (await fetch(`${url}/metrics`)).text()).matchAll(/^hvault_projection_leader{projection="(\w+)"} 1/gm)].map(
    ([, name]) => name,
  );

const cutLeadersLocks = (vault: TestVault) =>
  vault.sql(`select pg_terminate_backend(pid, 5000) from pg_locks join pg_stat_activity using (pid)
       where locktype = 'advisory' and datname = current_database() and state = 'idle'`);

describe('API processes', () => {
  it('know at once of a revoked key, a new format and a withdrawal that another took', async () => {
    const vault = await openVault({ role: 'api' });
    const [other] = [await vault.another({ role: 'api' }), await vault.another({ role: 'projector' })];
    const integrator = await vault.as('integrator', 'MNK');
    const there = clientOf(() => other.url, integrator.key);
    const path = await vault.put('1', { title: 'Harbour' });

    expect((await there.post(`${path}/annotations`, note('early'))).body.code).toBe('unknown-format');
    await vault.addFormat('note', NOTE_SCHEMA);
    const { position } = await ok(there.post(`${path}/annotations`, note('in time')));
    expect((await ok(other.anyone.get(`/v1/search?minPosition=${position}`))).total).toBe(1);

    await ok(vault.admin.delete(`/v1/keys/${integrator.keyId}`));
    expect((await there.get(path)).status).toBe(401);
    await ok(vault.admin.delete(path));
    expect([(await other.anyone.get(path)).status, (await ok(other.anyone.get('/v1/search'))).total]).toEqual([410, 0]);
  });

  it('let one of two edits of the same revision through', async () => {
    const vault = await openVault();
    const other = await vault.another({ role: 'api' });
    await vault.put('1', { title: 'First' });
    for (let revision = 1; revision < 10; revision++) {
      const edits = [vault.admin, other.admin].map((client, n) =>
        client.put(
          '/v1/institutions/MNK/objects/1',
          { core: { title: `${revision} ${n}` } },
          { 'if-match': `"${revision}"` },
        ),
      );
      expect(new Set(pluck(await Promise.all(edits), 'status'))).toEqual(new Set([200, 412]));
    }
  });

  it('make one vault with one admin key when they start at once', async () => {
    const [databaseUrl, folders] = [await newDatabase(), await Promise.all(times(4, () => newFolder()))];
    const warnings: string[] = [];
    const settings = {
      databaseUrl,
      host: '127.0.0.1',
      port: 0,
      warn: (message: string) => void warnings.push(message),
    };
    const servers = await Promise.all(folders.map((dataFolder) => startServer({ ...settings, dataFolder })));
    afterThisTest(() => Promise.all(servers.map((server) => server.stop())));

    const withKey = folders.filter((folder) => existsSync(adminKeyIn(folder)));
    expect(withKey).toHaveLength(1);
    const key = await readAdminKey(withKey[0] ?? '');
    for (const { url } of servers) expect((await ok(clientOf(() => url, key).get('/v1/keys'))).total).toBe(1);
    expect((await Promise.all(servers.map(({ url }) => ledBy(url)))).flat()).toHaveLength(PROJECTIONS.length);
    expect(warnings).toEqual(times(3, () => expect.stringContaining('HVAULT_ORIGINALS_URL')));
  });

  it('show the progress of an import that another runs, and take it up when that one goes', async () => {
    const vault = await openVault();
    const other = await vault.another({ role: 'api' });
    // Enough to last some seconds on either store.
    const rows = inject('store') === 'PostgreSQL' ? 15_000 : 3000;
    const { id } = await ok(other.admin.post('/v1/imports?institution=MNK', `id\n${times(rows, String).join('\n')}`));
    await until(async () => (await ok(vault.admin.get(`/v1/imports/${id}`))).read > 0);
    await other.stop();

    expect((await ok(vault.admin.get(`/v1/imports/${id}`))).state).toBe('running');
    expect(await vault.importEnded(id)).toMatchObject({ state: 'finished', created: rows, unchanged: 0 });
  });
});

describe('projectors', () => {
  it('lead one at a time, each what it may, and take over from one that goes', async () => {
    const vault = await openVault({ role: 'api' });
    await vault.put('1');
    expect(await vault.projection('search')).toMatchObject({
      hasLeader: false,
      lag: expect.toSatisfy((lag) => lag > 0),
    });

    const first = await vault.another({ role: 'projector', leads: ['search', 'rdf'] });
    const second = await vault.another({ role: 'projector' });
    expect([await ledBy(vault.url()), await ledBy(first.url), await ledBy(second.url)]).toEqual([
      [],
      ['search', 'rdf'],
      ['vault', 'premis', 'oai', 'review'],
    ]);
    expect((await second.admin.get('/v1/search')).body.detail).toContain('role projector');

    await first.stop();
    await vault.put('2');
    await vault.replay();
    expect([(await vault.search()).total, (await ledBy(second.url)).length]).toEqual([2, PROJECTIONS.length]);
    expect((await ok(vault.anyone.get('/v1/projections/search'))).leader).toBeUndefined();
  });

  it('cannot commit, or hold up their successor, once they are deposed', async () => {
    const vault = await openVault({ role: 'api' });
    let thaw: (() => void) | undefined;
    const outcomes: string[] = [];
    const frozen = withSearch(async (db, renderings) => {
      await searchProjection.insert(db, retitled(renderings, 'Deposed'));
      await new Promise<void>((resolve) => (thaw = resolve));
      // Whatever it knows by now, it is the database that must refuse.
      await sql`commit`.execute(db).then(
        () => outcomes.push('committed'),
        () => outcomes.push('refused'),
      );
    });
    await vault.another({ role: 'projector', leads: ['search'], projections: frozen });
    await vault.another({ role: 'projector' });
    await vault.put('1', { title: 'Harbour' });
    await until(() => thaw);
    onTestFinished(() => thaw?.());

    await cutLeadersLocks(vault);
    expect((await vault.search('q=harbour')).total).toBe(1);
    thaw?.();
    await until(() => outcomes.length > 0);
    expect([outcomes, (await vault.search('q=deposed')).total]).toEqual([['refused'], 0]);
  });

  it('find that their term has passed even while they hold their lock, and begin a new one', async () => {
    const vault = await openVault();
    const terms = async () =>
      pluck(await vault.sql(`select term from hv_projector.leaders where projection = 'search'`), 'term');
    const [usurped] = pluck(
      await vault.sql(
        `update hv_projector.leaders set term = gen_random_uuid() where projection = 'search' returning term`,
      ),
      'term',
    );

    await until(async () => (await terms())[0] !== usurped);
    await vault.put('1');
    expect((await vault.search()).total).toBe(1);
  });

  it("tell the other processes of a view's trouble", async () => {
    const vault = await openVault({ role: 'api' });
    const full = withSearch(() => Promise.reject(Object.assign(new Error('No space left'), { code: '53100' })));
    await vault.another({ role: 'projector', projections: full });
    await vault.put('1');
    await until(async () => (await vault.projection('search')).state === 'failed');
    expect(await vault.projection('search')).toMatchObject({
      error: 'No space left',
      leader: expect.stringContaining(`:${process.pid}`),
    });
  });

  it('are woken by another process without polling', async () => {
    // Every poll is a timer of rxjs. The heartbeats are not, and must go on, or the lead would lapse.
    intervalProvider.delegate = { setInterval: () => 0, clearInterval: () => undefined };
    onTestFinished(() => void (intervalProvider.delegate = undefined));
    const vault = await openVault({ role: 'api' });
    await vault.another({ role: 'projector' });
    for (const localId of ['1', '2']) {
      const { position } = await ok(vault.admin.put(`/v1/institutions/MNK/objects/${localId}`, { core: {} }));
      expect((await ok(vault.anyone.get(`/v1/search?minPosition=${position}`))).total).toBe(Number(localId));
    }
  });
});

it('shares a data folder and its embedded database, and goes on past a frozen leader', async () => {
  const cwd = await newFolder();
  writeFileSync(join(cwd, 'a.csv'), 'id,title\n1,Harbour');
  const api = await serve(['--role', 'api'], { cwd });
  const importing = startHvault(['import', 'a.csv', '--institution', 'MNK'], { cwd });
  await until(() => importing.output.stderr.includes('Waiting for a projector'));
  expect(await hvault(['status'], { cwd })).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('no projector is running'),
  });

  const [first, second] = [
    await serve(['--role', 'projector'], { cwd }),
    await serve(['--role', 'projector'], { cwd }),
  ];
  expect((await importing.ended).code).toBe(0);
  first.child.kill('SIGSTOP');
  onTestFinished(() => void first.child.kill('SIGCONT'));
  await until(async () => (await ledBy(second.url)).length === PROJECTIONS.length);
  first.child.kill('SIGCONT');
  const { position } = await ok(api.admin.put('/v1/institutions/MNK/objects/2', { core: {} }));
  expect((await ok(api.anyone.get(`/v1/search?minPosition=${position}`))).total).toBe(2);
  await until(async () => (await ledBy(first.url)).length === 0);

  await api.stop();
  await serve(['--role', 'projector'], { cwd });
  expect(await second.ended).toMatchObject({ code: 1, stderr: expect.stringContaining('Start this one again') });
  expect((await hvault(['search', 'harbour'], { cwd })).stdout).toContain('1 found');
  expect((await hvault(['verify'], { cwd })).code).toBe(0);
});
