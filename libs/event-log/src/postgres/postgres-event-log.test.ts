import { randomUUID } from 'node:crypto';
import { sql } from 'kysely';
import { expect, it } from 'vitest';
import { connect } from '#libs/database';
import { afterThisTest, newDatabase, query } from '#test/scratch';
import { until } from '#test/vault';
import { chain, hashOf, type StreamTip } from '../chain.js';
import { WrongRevision } from '../event-log.js';
import { PostgresEventLog } from './postgres-event-log.js';

async function open(url: string) {
  const log = await PostgresEventLog.open(url);
  afterThisTest(() => log.close());
  return log;
}

const draft = {
  type: 'Named',
  schemaVersion: 1,
  data: { z: 1.5, a: 'ż😀' },
  agent: randomUUID(),
  source: 'api',
  software: 'test',
};
const next = (stream: string, tip?: StreamTip, changes = {}) =>
  chain(stream, tip, [{ ...draft, ...changes }], new Date());
const times = <Result>(count: number, work: (index: number) => Result) =>
  Array.from({ length: count }, (_, index) => work(index));

it('reads back what was appended, with hashes that still hold', async () => {
  const log = await open(await newDatabase());
  const events = chain(
    's',
    undefined,
    [draft, { ...draft, idempotencyKey: 'ab', requestDigest: 'cd', importRun: randomUUID() }],
    new Date(),
  );
  const position = await log.append(events);

  const stored = await log.readStream('s');
  expect(stored).toEqual(events.map((event) => ({ ...event, position: expect.any(String) })));
  expect(stored.map(hashOf)).toEqual(events.map(({ hash }) => hash));
  expect(await log.readStream('s', 1)).toMatchObject([{ revision: 1, position }]);
  expect(await log.head()).toBe(position);
});

it('lets one of many writers in two processes have a revision', async () => {
  const url = await newDatabase();
  const [one, other] = [await open(url), await open(url)];
  const results = await Promise.allSettled(times(20, (index) => (index % 2 ? one : other).append(next('s'))));

  expect(results.filter(({ status }) => status === 'fulfilled')).toHaveLength(1);
  expect(
    results.filter((result) => result.status === 'rejected' && result.reason instanceof WrongRevision),
  ).toHaveLength(19);
});

it('refuses an append that would leave a gap', async () => {
  const log = await open(await newDatabase());
  await expect(log.append(next('s', { revision: 3, time: '', hash: 'ab' }))).rejects.toThrow(WrongRevision);
});

it('settles an append that is sent again by its event IDs', async () => {
  const log = await open(await newDatabase());
  const events = next('s');
  const position = await log.append(events);
  await log.append(next('s', events[0]));

  expect(await log.append(events)).toBe(position);
  expect(await log.readStream('s')).toHaveLength(2);
});

it('commits appends that arrive together in one transaction', async () => {
  const url = await newDatabase();
  const log = await open(url);
  await Promise.all(times(50, (index) => log.append(next(`s${index}`))));
  expect(await query(url, 'select count(distinct xmin::text)::int as commits from hvault.events')).toEqual([
    { commits: 1 },
  ]);
});

it('does not fail a group for the sake of one append', async () => {
  const log = await open(await newDatabase());
  await log.append(next('taken'));
  const group = [next('a'), next('taken'), next('malformed', undefined, { agent: 'no UUID' }), next('b')];
  const results = await Promise.allSettled(group.map((events) => log.append(events)));
  expect(results.map(({ status }) => status)).toEqual(['fulfilled', 'rejected', 'rejected', 'fulfilled']);
});

it('never shows a reader a later event before an earlier one', async () => {
  const url = await newDatabase();
  const [one, other] = [await open(url), await open(url)];
  const total = 400;
  const writing = Promise.all(
    times(8, async (writer) => {
      for (let n = 0; n < total / 8; n++) await (writer % 2 ? one : other).append(next(`s${writer}-${n}`));
    }),
  );

  const seen: string[] = [];
  for (let after = one.start, isLast = false; !isLast;) {
    isLast = (await one.count({ after: one.start })) === total;
    for (const event of await one.readAll({ after }, total)) [after] = [event.position, seen.push(event.stream)];
  }
  await writing;
  expect(seen).toHaveLength(total);
  expect(new Set(seen).size).toBe(total);
});

it('goes on after its connection is cut in the middle of an append', async () => {
  const url = await newDatabase();
  const log = await open(url);
  const blocker = connect(url, { connections: 1 });
  afterThisTest(() => blocker.destroy());

  const { appended } = await blocker.transaction().execute(async (trx) => {
    await sql`select pg_advisory_xact_lock(hashtext('hvault.append'))`.execute(trx);
    const appended = log.append(next('s'));
    const cut = `select pg_terminate_backend(pid) from pg_stat_activity where datname = current_database() and wait_event = 'advisory'`;
    await until(async () => (await query(url, cut)).length > 0);
    return { appended };
  });

  expect(await log.readAll({ after: log.start, until: await appended }, 10)).toHaveLength(1);
});

it.each([`update hvault.events set type = 'x'`, 'delete from hvault.events', 'truncate hvault.events'])(
  'has PostgreSQL refuse: %s',
  async (statement) => {
    const url = await newDatabase();
    await (await open(url)).append(next('s'));
    await expect(query(url, statement)).rejects.toThrow('append-only');
  },
);

it('commits to disk even where the database is set not to', async () => {
  const url = await newDatabase();
  await query(url, `alter database ${new URL(url).pathname.slice(1)} set synchronous_commit = off`);
  const log = await open(url);
  await query(url, `create table noted (setting text)`);
  await query(
    url,
    `create function note() returns trigger language plpgsql as $$ begin insert into noted values (current_setting('synchronous_commit')); return null; end $$`,
  );
  await query(
    url,
    `create constraint trigger at_commit after insert on hvault.events initially deferred for each row execute function note()`,
  );

  await log.append(next('s'));
  expect(await query(url, 'select setting from noted')).toEqual([{ setting: 'on' }]);
});
