import { sql } from 'kysely';
import { expect, it } from 'vitest';
import { connect } from '#libs/database';
import { serve } from '#test/cli';
import { metricsOf, ndjson, ok } from '#test/http';
import { afterThisTest, newDatabase, newFolder, query } from '#test/scratch';
import { openVault, until } from '#test/vault';

const INSTITUTION = { code: 'MNK', name: 'Museum' };

it('logs each request as JSON with its ID, and the cause of a failure under the same ID, but no secret', async () => {
  const databaseUrl = await newDatabase();
  const url = Object.assign(new URL(databaseUrl), { password: new URL(databaseUrl).password || 'open-sesame' });
  const server = await serve([], { cwd: await newFolder(), env: { HVAULT_DATABASE_URL: url.href } });
  const { admin } = server;
  const issued = await admin.post(
    '/v1/keys',
    { name: 'Private Name', role: 'archivist' },
    { 'x-request-id': 'proxy-1' },
  );
  const misplaced = await admin.delete(`/v1/keys/${issued.body.key}?reason=private`, { 'x-request-id': 'two words' });
  const malformed = await admin.get('/v1/%zz');
  await admin.get('/health/ready');
  await query(databaseUrl, 'drop function hvault.append');
  const failed = await admin.post('/v1/institutions', INSTITUTION);

  const { stderr } = await server.stop();
  const linesOf = ({ headers }: typeof issued) =>
    ndjson(stderr).filter(({ requestId }) => requestId === headers.get('x-request-id'));
  expect(linesOf(issued)).toMatchObject([
    { level: 'info', requestId: 'proxy-1', method: 'POST', path: '/v1/keys', status: 201, agent: expect.any(String) },
  ]);
  expect(linesOf(misplaced)).toMatchObject([
    { path: '/v1/keys/hv_...', requestId: expect.stringMatching(/^[\da-f-]{36}$/) },
  ]);
  expect(linesOf(malformed)).toMatchObject([{ status: 400 }]);
  expect(linesOf(failed)).toMatchObject([{ level: 'error', err: { code: '42883' } }, { status: 500 }]);
  for (const absent of [admin.key, issued.body.key, url.password, 'rivate', '/health'])
    expect(stderr).not.toContain(absent);
});

it('gives Prometheus the appends, the lag, the replays and the imports', async () => {
  const vault = await openVault();
  await vault.settled();
  await ok(vault.admin.post('/v1/projections/rdf/pause'));
  const before = await metricsOf(vault.anyone);
  await vault.import('id,title\n1,A\n2,B\n,C', 'institution=MNK');
  await vault.search();
  await until(async () => (await metricsOf(vault.anyone)).hvault_imports_unfinished === 0);

  expect((await vault.anyone.get('/metrics')).headers.get('content-type')).toContain('text/plain; version=0.0.4');
  expect(await metricsOf(vault.anyone)).toMatchObject({
    hvault_store_up: 1,
    hvault_append_duration_seconds_count: before.hvault_append_duration_seconds_count + 5,
    hvault_events_appended_total: before.hvault_events_appended_total + 9,
    'hvault_projection_lag_events{projection="rdf"}': 9,
    'hvault_projection_lag_events{projection="search"}': 0,
    'hvault_projection_state{projection="rdf",state="paused"}': 1,
    'hvault_imports_ended_total{state="finished"}': 1,
    'hvault_import_records_total{outcome="created"}': 2,
    'hvault_import_records_total{outcome="rejected"}': 1,
    'hvault_http_request_duration_seconds_count{method="POST",route="/v1/imports",status="202"}': 1,
  });

  // A replay cannot end while an SQL client has a transaction open on the view.
  const client = connect(vault.databaseUrl, { connections: 1 });
  afterThisTest(() => client.destroy());
  await client.transaction().execute(async (trx) => {
    await sql`select from vault.hub_object`.execute(trx);
    await ok(vault.admin.post('/v1/projections/vault/replay'));
    const progress = async (name: string) =>
      (await metricsOf(vault.anyone))[`hvault_projection_replay_${name}{projection="vault"}`];
    const events = await vault.eventCount();
    await until(async () => (await progress('done')) === events);
    expect(await progress('size')).toBe(events);
    expect(await until(async () => (await vault.projection('vault')).error)).toContain('such as an SQL client');
  });
});
