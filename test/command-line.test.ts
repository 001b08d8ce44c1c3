import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sql } from 'kysely';
import { expect, it } from 'vitest';
import { connect } from '#libs/database';
import { hvault, serve } from '#test/cli';
import { ok } from '#test/http';
import { afterThisTest, newDatabase, newFolder, query } from '#test/scratch';
import { openVault, until } from '#test/vault';

it('resumes a replay that was killed halfway, and shows its position, total, rate and time left', async () => {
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
    /search +replaying +0 +load, [\d,]+\/s, \d+ s left, 400 of 1,000, position \d+/,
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
  expect((await run(['search', 'red', '-31m'], '')).stdout).toBe('0 found.\n');
  const partly = await run(['import', 'a.csv', 'bad.json', '--institution', 'MNK', '--json']);
  expect(JSON.parse(partly.stdout)).toMatchObject({
    read: 2,
    unchanged: 1,
    error: expect.stringContaining('bad.json'),
  });
  expect((await run(['replay'], '')).stderr).toContain('Set HVAULT_KEY');
  expect(await run(['replay', 'search'])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('search: 1 object rendered'),
  });

  for (const [code, cause, ...args] of [
    [1, 'no such file', 'import', 'absent.csv', '--institution', 'MNK'],
    [1, 'there is no column "nr"', 'import', 'a.csv', '--institution', 'MNK', '--id-column', 'nr'],
    [1, '/schema/type', 'formats', 'add', 'bad', 'bad.json'],
    [2, '--institution', 'import', 'a.csv'],
    [2, 'FIELD is one of title', 'import', 'a.csv', '--institution', 'MNK', '--map', 'name=title'],
    [2, 'There are: vault, search', 'replay', 'nothing'],
    [2, 'no option --facet', 'search', 'red', '--facet'],
    [2, 'unknown command', 'explode'],
  ] as const) {
    expect(await run([...args])).toMatchObject({ code, stdout: '', stderr: expect.stringContaining(cause) });
  }
});
