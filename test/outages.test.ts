import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { sql } from 'kysely';
import { expect, it } from 'vitest';
import { connect } from '#libs/database';
import { startEmbeddedPostgres } from '#libs/embedded-postgres';
import { hvault, serve } from '#test/cli';
import { times } from '#test/events';
import { metricsOf, ok } from '#test/http';
import { relayTo, targetOf } from '#test/relay';
import { afterThisTest, newDatabase, newFolder } from '#test/scratch';
import { openVault, until } from '#test/vault';

const INSTITUTION = { code: 'MNK', name: 'Museum' };

it.each(['hanging up', 'silent'] as const)(
  'answers 503 while the way to the database is %s, and recovers',
  async (fault) => {
    const relay = await relayTo(await newDatabase());
    const vault = await openVault({ databaseUrl: relay.url });
    relay.set(fault);

    const write = () => vault.admin.put('/v1/institutions/MNK/objects/1', { core: {} });
    for (const { status, headers } of await Promise.all([
      write(),
      vault.anyone.get('/v1/search'),
      vault.anyone.get('/health/ready'),
    ])) {
      expect([status, headers.get('retry-after')]).toEqual([503, '1']);
    }
    expect([(await vault.anyone.get('/health/live')).status, (await metricsOf(vault.anyone)).hvault_store_up]).toEqual([
      200, 0,
    ]);

    relay.set('passing');
    const { position } = await until(() => ok(write()).catch(() => undefined));
    await until(async () => (await vault.anyone.get(`/v1/search?minPosition=${position}`)).body.total === 1);
    await until(async () => (await vault.projections()).every(({ state }: { state: string }) => state === 'live'));
  },
);

it('starts the embedded database again when it is killed', async () => {
  const data = await newFolder();
  const server = await serve(['--data', data]);
  await ok(server.admin.post('/v1/institutions', INSTITUTION));
  const postmaster = () => parseInt(readFileSync(join(data, 'postgres', 'postmaster.pid'), 'utf8'));
  const killed = postmaster();
  process.kill(killed, 'SIGKILL');

  await until(() => server.output.stderr.includes('is started again'));
  await until(async () => (await server.anyone.get('/v1/institutions/MNK')).status === 200 && postmaster() !== killed);
  expect((await server.stop()).code).toBe(0);
});

it('gives up connections that have fallen silent while new ones work, and ends what they held', async () => {
  const relay = await relayTo(await newDatabase());
  const db = connect(relay.url, { connections: 3 });
  afterThisTest(() => db.destroy());
  await Promise.all(times(3, () => sql`select pg_sleep(0.1)`.execute(db)));

  const stuck = db.transaction().execute(async (trx) => {
    await sql`select pg_advisory_xact_lock(1)`.execute(trx);
    relay.forget();
    await sql`select`.execute(trx);
  });
  await expect(stuck).rejects.toMatchObject({ code: expect.stringMatching(/^CONNECTION_/) });
  // One that is only long is left alone.
  await Promise.all([sql`select pg_advisory_xact_lock(1)`.execute(db), sql`select pg_sleep(14)`.execute(db)]);
});

it('recovers when a firewall forgets all its connections', async () => {
  const relay = await relayTo(await newDatabase());
  const vault = await openVault({ databaseUrl: relay.url });
  // Once the index is filled, the views' connections lie idle. A request that found none would open one that works.
  await Promise.all(times(6, () => ok(vault.anyone.get('/v1/search'))));
  relay.forget();
  expect((await vault.anyone.get('/health/ready')).status).toBe(503);
  const { position } = await until(() =>
    ok(vault.admin.put('/v1/institutions/MNK/objects/1', { core: {} })).catch(() => undefined),
  );
  await until(async () => (await vault.anyone.get(`/v1/search?minPosition=${position}`)).body.total === 1);
});

it('answers 503 to a write while the database is read-only', async () => {
  const vault = await openVault();
  const [{ name } = { name: '' }] = await vault.sql<{ name: string }>('select current_database() as name');
  const write = () => vault.admin.put('/v1/institutions/MNK/objects/1', { core: {} });
  const admin = connect(vault.databaseUrl, { connections: 1 });
  afterThisTest(() => admin.destroy());
  const setReadOnly = (value: string) =>
    sql.raw(`alter database ${name} set default_transaction_read_only = ${value}`).execute(admin);

  await setReadOnly('on');
  await sql`select pg_terminate_backend(pid, 5000) from pg_stat_activity
            where datname = current_database() and pid <> pg_backend_pid()`.execute(admin);
  await until(async () => (await vault.admin.get('/v1/keys')).status === 200);
  expect((await write()).status).toBe(503);
  await setReadOnly('off');
  await until(async () => (await write()).status === 201);
});

it('carries an import on past a cancelled statement', async () => {
  const vault = await openVault();
  const db = connect(vault.databaseUrl, { connections: 1 });
  afterThisTest(() => db.destroy());
  const { id } = await ok(vault.admin.post('/v1/imports?institution=MNK', `id\n${times(8000, String).join('\n')}`));
  await db.transaction().execute(async (trx) => {
    await sql`select pg_advisory_xact_lock(hashtext('hvault.append'))`.execute(trx);
    const cancel = `select pg_cancel_backend(pid) from pg_stat_activity
                    where datname = current_database() and wait_event = 'advisory' and query like '%hvault.append(%'`;
    await until(async () => (await vault.sql(cancel)).length > 0);
  });
  expect(await vault.importEnded(id)).toMatchObject({ state: 'finished', created: 8000 });
});

it('ends rather than trust its caches when an older copy of the database takes over', async () => {
  const root = await newFolder();
  const [primary, standby] = [join(root, 'primary'), join(root, 'standby')];
  let postgres = await startEmbeddedPostgres(primary);
  afterThisTest(() => postgres.stop());
  const relay = await relayTo(postgres.url);
  const start = async (cluster: string) => {
    postgres = await startEmbeddedPostgres(cluster);
    Object.assign(relay.target, targetOf(postgres.url));
  };
  const place = { env: { HVAULT_DATA: join(root, 'data'), HVAULT_DATABASE_URL: relay.url } };
  const server = await serve([], place);
  await ok(server.admin.post('/v1/institutions', INSTITUTION));
  const put = (title: string) => server.admin.put('/v1/institutions/MNK/objects/1', { core: { title } });
  await ok(put('Kept'));

  await postgres.stop();
  cpSync(primary, standby, { recursive: true });
  await start(primary);
  await until(async () => (await put('Lost')).status === 200);
  await postgres.stop();
  await start(standby);

  expect(
    await put('On a false hash').then(
      ({ status }) => status,
      () => 503,
    ),
  ).toBe(503);
  expect(await server.ended).toMatchObject({ code: 1, stderr: expect.stringContaining('The log has lost events') });
  expect((await hvault(['verify'], place)).code).toBe(0);
  expect((await hvault(['status'], place)).stdout).toContain('no projector is running');
});
