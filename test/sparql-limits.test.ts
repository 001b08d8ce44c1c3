import type { ChildProcess } from 'node:child_process';
import { subscribe } from 'node:diagnostics_channel';
import { describe, expect, it } from 'vitest';
import { type ServerSettings, startServer } from '#apps/server';
import { clientOf } from '#test/http';
import { afterThisTest } from '#test/scratch';
import { holds, sparql, SPARQL_QUERY } from '#test/sparql-client';
import { sharedVault, until } from '#test/vault';

const children: ChildProcess[] = [];
subscribe('child_process', (message) => void children.push((message as { process: ChildProcess }).process));
const workers = () =>
  children.filter(
    ({ spawnargs, exitCode, signalCode }) => spawnargs.join().includes('sparql') && exitCode === null && !signalCode,
  );

const vault = sharedVault(async ({ put, settled }) => {
  for (let n = 0; n < 10; n++) await put(`object ${n}`, { title: [{ value: `Title ${n}` }] });
  await settled();
});

const crossed = (times: number) => Array.from({ length: times }, (_, n) => `?s${n} ?p${n} ?o${n} .`).join(' ');
const LONG = 'x'.repeat(20_000);

// PostgreSQL has no SHA-1, so whatever needs one is worked out in the worker.
const RUNAWAYS = {
  'a cross join': `SELECT (COUNT(*) AS ?n) { ${crossed(8)} }`,
  'a backtracking regex': `ASK { FILTER REGEX(CONCAT("${'a'.repeat(60)}!", SHA1("")), "^(a+)+$") }`,
};
const HOGS = {
  'in the worker': `SELECT ?text { ${crossed(4)} BIND(UCASE(CONCAT(SHA1(STR(?s0)), "${LONG}")) AS ?text) } ORDER BY ?text`,
  'in PostgreSQL': `SELECT (STRLEN(GROUP_CONCAT(STR(?o0); SEPARATOR="${LONG}")) AS ?n) { ${crossed(4)} }`,
};

const backends = (state = '%') =>
  vault.sql<{ pid: number }>(`
    select pid from pg_stat_activity
    where datname = current_database() and application_name like 'hvault sparql %' and state like '${state}'`);
const untilAtWork = () =>
  until(async () => (await backends('active')).length + (await backends('idle in%')).length > 0);
const untilStopped = () => until(async () => workers().length === 0 && (await backends()).length === 0);

async function serverWith(limits: ServerSettings['sparql']) {
  const sparql = { deadlineMs: 400_000, workers: 1, ...limits };
  const server = await startServer({ ...vault.settings, mayJoin: true, role: 'api', sparql });
  afterThisTest(() => server.stop());
  const begin = (body: string) => {
    const leaving = new AbortController();
    const request = fetch(`${server.url}/sparql`, {
      method: 'POST',
      body,
      headers: SPARQL_QUERY,
      signal: leaving.signal,
    });
    const run = { isOver: false, leave: () => leaving.abort(), answer: request.catch(() => undefined) };
    void run.answer.then(() => (run.isOver = true));
    return run;
  };
  return { ...server, begin, anyone: clientOf(() => server.url), admin: clientOf(() => server.url, vault.admin.key) };
}

it('starts a worker for the first query, uses it again, and ends it with the server', async () => {
  const server = await serverWith({ workers: 2 });
  await server.anyone.get('/sparql');
  expect(workers()).toEqual([]);
  for (let n = 0; n < 3; n++) expect(await holds(server.anyone, '?s ?p ?o')).toBe(true);
  expect(workers()).toHaveLength(1);

  const { answer } = server.begin(RUNAWAYS['a cross join']);
  await untilAtWork();
  await server.stop();
  expect((await answer)?.status).toBe(503);
  expect([workers(), await backends()]).toEqual([[], []]);
});

describe.each(Object.entries(RUNAWAYS))('%s', (_, query) => {
  it('lets a write through, and stops when its client leaves', async () => {
    const server = await serverWith({});
    const run = server.begin(query);
    await untilAtWork();
    const { status } = await server.admin.put(`/v1/institutions/TATE/objects/${query.length}`, { core: {} });
    expect([status, run.isOver]).toEqual([201, false]);

    run.leave();
    await untilStopped();
    expect(await holds(server.anyone, '?s ?p ?o')).toBe(true);
  });

  // Limit: A query's time, with its wait
  it('stops at the deadline', async () => {
    const server = await serverWith({ deadlineMs: 1000 });
    const { body } = await sparql(server.anyone, query);
    expect(body).toMatchObject({ status: 503, detail: expect.stringContaining('time limit of 1 s') });
    await untilStopped();
    await until(async () => (await sparql(server.anyone, 'ASK {}')).status === 200);
  });
});

// Limit: A query's memory
it.each(Object.entries(HOGS))('stops a query that fills the memory %s, at the cost of no other', async (_, query) => {
  const server = await serverWith({ heapMebibytes: 128, memoryMebibytes: 400 });
  const hog = sparql(server.anyone, query);
  await until(() => workers().length > 0);
  const next = holds(server.anyone, '?s ?p ?o');
  expect((await server.admin.put(`/v1/institutions/TATE/objects/${query.length}`, { core: {} })).status).toBe(201);
  expect((await hog).body).toMatchObject({ status: 413, detail: expect.stringContaining('more memory') });
  expect(await next).toBe(true);
  await until(async () => (await backends('active')).length === 0);
  expect(await backends()).toHaveLength(1);
});

// Limit: A query's result and temporary files
it('bounds temporary files and the size of a result', async () => {
  const { anyone } = await serverWith({ scratchMebibytes: 1, mostResultBytes: 2 ** 20 });
  const sorted = await sparql(anyone, `SELECT ?o0 { ${crossed(4)} } ORDER BY ?o0 ?o1 ?o2 ?o3 OFFSET 100000000`);
  expect(sorted.body).toMatchObject({ status: 413, detail: expect.stringContaining('temporary disk space') });
  const large = await sparql(anyone, `SELECT * { ${crossed(2)} } LIMIT 5000`);
  expect(large.body).toMatchObject({ status: 413, detail: expect.stringContaining('larger than 1 MiB') });
  expect(await holds(anyone, '?s ?p ?o')).toBe(true);
});

// Limit: Queries at once
it('turns away what the queue has no room for, and serves those that waited', async () => {
  const server = await serverWith({ mostWaiting: 2 });
  const runaway = server.begin(RUNAWAYS['a cross join']);
  await untilAtWork();
  const others = [1, 2, 3].map(() => sparql(server.anyone, 'ASK {}'));
  const { status, headers, body } = await Promise.race(others);
  expect([status, headers.get('retry-after'), body.detail]).toEqual([503, '1', expect.stringContaining('Too many')]);

  runaway.leave();
  expect((await Promise.all(others)).map((answer) => answer.status).sort((a, b) => a - b)).toEqual([200, 200, 503]);
});

it('gets over a lost connection and a lost worker', async () => {
  const server = await serverWith({});
  const { answer } = server.begin(RUNAWAYS['a cross join']);
  await untilAtWork();
  await vault.sql(`select pg_terminate_backend(${(await backends())[0]?.pid})`);
  expect((await answer)?.status).toBe(503);
  expect(await holds(server.anyone, '?s ?p ?o')).toBe(true);

  workers()[0]?.kill('SIGKILL');
  await untilStopped();
  expect(await holds(server.anyone, '?s ?p ?o')).toBe(true);
});
