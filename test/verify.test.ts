import { createHash } from 'node:crypto';
import { appendFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import canonicalize from 'canonicalize';
import { describe, expect, it } from 'vitest';
import { digestOf, hashOf, PostgresEventLog } from '#libs/event-log';
import { hvault } from '#test/cli';
import { runEveryCommand } from '#test/every-command';
import { ndjson, ok, pluck, pointersOf } from '#test/http';
import { newFolder } from '#test/scratch';
import { asSuperuser, openVault, sharedVault, type TestVault } from '#test/vault';

/** Three objects. `a` has the revisions 0 to 3, and `b` came from an import. */
async function sealedVault() {
  const vault = await openVault();
  let path = '';
  for (const title of ['One', 'Two', 'Three']) path = await vault.put('a', { title });
  const { original } = await vault.import('id,title\nb,Imported', 'institution=MNK');
  await vault.put('c');
  const seal = await ok(vault.admin.get('/v1/seal'));
  const stream = path.replace('/v1/objects/', 'object-');
  return {
    ...vault,
    path,
    seal,
    stream,
    at: (revision: number) => `stream = '${stream}' and revision = ${revision}`,
    file: join(vault.dataFolder, 'originals', original.sha256.slice(0, 2), original.sha256),
  };
}
type Sealed = Awaited<ReturnType<typeof sealedVault>>;

const verify = (vault: TestVault, seal?: object) => ok(vault.admin.post('/v1/verify', { seal }));
const codesIn = ({ findings }: { findings: { code: string; revision?: number }[] }) =>
  findings.map(({ code, revision }) => (revision === undefined ? code : `${code} ${revision}`)).join(', ');
const update = (change: string) => (vault: Sealed) =>
  asSuperuser(vault, `update hvault.events set ${change} where ${vault.at(2)}`);
const remove = (where: (vault: Sealed) => string) => (vault: Sealed) =>
  asSuperuser(vault, `delete from hvault.events where ${where(vault)}`);
const swap = (vault: Sealed, one: string, other: string) =>
  asSuperuser(
    vault,
    `create temp table pair as select position from hvault.events where ${one} or ${other};
     update hvault.events set position = -position where position in (table pair);
     update hvault.events set position = (select sum(position) from pair) + position where position < 0`,
  );

/** As a forger would who has read the docs: new data, and new hashes up to the given revision. */
async function rewrite(vault: Sealed, from: number, until: number) {
  const log = await PostgresEventLog.open(vault.databaseUrl);
  const events = await log.readStream(vault.stream, from, until - from + 1).finally(() => log.close());
  const data = { core: {}, hashDiff: '' };
  let { previousHash } = events[0] ?? {};
  for (const event of events) {
    const { dataDigest, dataBytes } = digestOf(event.salt ?? '', data);
    const hash = hashOf({ ...event, dataDigest, previousHash });
    await asSuperuser(
      vault,
      `update hvault.events set data = '${JSON.stringify(data)}', data_bytes = ${dataBytes}, data_digest = '\\x${dataDigest}',
       previous_hash = '\\x${previousHash}', hash = '\\x${hash}' where id = '${event.id}'`,
    );
    previousHash = hash;
  }
}

const DAMAGE: Record<string, [(vault: Sealed) => Promise<unknown>, unsealed: string, sealedAdds?: string]> = {
  'a changed title': [update(`data = replace(data::text, 'Two', 'Owt')::json`), 'altered-data 2'],
  'data that is no object': [update(`data = '"\\ud800"'`), 'altered-data 2'],
  'data taken out without a redaction': [update('data = null, salt = null'), 'erased-data 2'],
  'another agent': [update('agent = gen_random_uuid()'), 'altered-envelope 2'],
  'a time that is none': [update(`time = 'infinity'`), 'altered-envelope 2, broken-chain 2'],
  'one event rewritten with its hash': [(vault) => rewrite(vault, 2, 2), 'broken-chain 3', 'seal-mismatch'],
  'an event removed': [remove(({ at }) => at(2)), 'missing-event 3', 'seal-cut-short'],
  'a first event removed': [remove(({ at }) => at(0)), 'missing-event 1', 'seal-cut-short'],
  'two events of an object swapped': [
    (vault) => swap(vault, vault.at(1), vault.at(2)),
    'reordered-event 1, reordered-event 2',
    'seal-mismatch',
  ],
  'an original deleted': [({ file }) => rm(file), 'missing-original 0'],
  'an original changed': [({ file }) => appendFile(file, ' '), 'damaged-original 0'],
  'a whole chain rewritten': [(vault) => rewrite(vault, 2, 3), '', 'seal-mismatch'],
  'the tail cut off': [remove(() => 'position = (select max(position) from hvault.events)'), '', 'seal-cut-short'],
  'a stream removed, and as much written since': [
    async (vault) => [
      await vault.put('d'),
      await vault.put('e'),
      await remove(({ stream }) => `stream = '${stream}'`)(vault),
    ],
    '',
    'seal-mismatch',
  ],
  'events of two streams swapped': [(vault) => swap(vault, vault.at(3), `type = 'ImportStarted'`), '', 'seal-mismatch'],
};

it.each(Object.entries(DAMAGE))('finds %s', async (_, [damage, unsealed, sealedAdds]) => {
  const vault = await sealedVault();
  expect(await verify(vault, vault.seal)).toMatchObject({ ok: true, originals: 2, seal: vault.seal });
  await damage(vault);

  expect(codesIn(await verify(vault))).toBe(unsealed);
  const sealed = await verify(vault, vault.seal);
  expect([sealed.ok, sealed.seal, codesIn(sealed)]).toEqual([
    false,
    undefined,
    [unsealed, sealedAdds].filter(Boolean).join(', '),
  ]);
});

it('finds a change to any column of the log', async () => {
  const vault = await sealedVault();
  const columns = await vault.sql<{ name: string; type: string }>(
    `select column_name as name, udt_name as type from information_schema.columns where table_schema = 'hvault' and table_name = 'events'`,
  );
  const changes: Record<string, (name: string) => string> = {
    uuid: () => 'gen_random_uuid()',
    bytea: () => `sha256('')`,
    json: () => `'{}'`,
    text: (name) => `${name} || 'x'`,
    timestamptz: (name) => `${name} + interval '1 ms'`,
  };
  await vault.sql(`create table public.sound as select * from hvault.events where ${vault.at(2)}`);
  expect(columns).toHaveLength(20);
  for (const { name, type } of columns) {
    await update(`${name} = ${changes[type]?.(name) ?? `${name} + 1000`}`)(vault);
    expect((await verify(vault)).ok, name).toBe(false);
    await asSuperuser(
      vault,
      `delete from hvault.events where position in (select position from sound) or id in (select id from sound); insert into hvault.events table sound`,
    );
    expect((await verify(vault)).ok, name).toBe(true);
  }
});

it('verifies one object, with the import that it came from', async () => {
  const vault = await sealedVault();
  const imported = `/v1/objects/${(await ok(vault.admin.get('/v1/institutions/MNK/objects/b'))).id}`;
  expect(await ok(vault.admin.get(`${imported}/verify`))).toMatchObject({ ok: true, events: 6, originals: 2 });

  await rm(vault.file);
  await remove(({ at }) => at(0))(vault);
  expect(codesIn(await ok(vault.admin.get(`${imported}/verify`)))).toBe('missing-original 0');
  expect((await ok(vault.admin.get(`${vault.path}/verify`))).findings).toMatchObject([
    { code: 'missing-event', object: vault.stream.slice(7) },
  ]);
  await remove(() => `stream like 'import-%'`)(vault);
  expect(codesIn(await ok(vault.admin.get(`${imported}/verify`)))).toBe('missing-event 2');
});

it('checks the chain of a stream that it has had to forget', async () => {
  const vault = await sealedVault();
  for (const { name } of await vault.projections()) await ok(vault.admin.post(`/v1/projections/${name}/pause`));
  await vault.import(`id\n${Array.from({ length: 10_100 }, (_, row) => row).join('\n')}`, 'institution=TATE');
  await vault.put('a', { title: 'Four' });
  expect((await verify(vault, vault.seal)).ok).toBe(true);
  await rewrite(vault, 3, 3);
  expect(codesIn(await verify(vault))).toBe('broken-chain 4');
});

it('tells of findings on the command line, with or without a server, even if the registry is gone', async () => {
  const vault = await sealedVault();
  const sealFile = join(await newFolder(), 'seal.json');
  const run = (...args: string[]) =>
    hvault([...args, '--data', vault.dataFolder], { env: { HVAULT_DATABASE_URL: vault.databaseUrl } });
  const { stdout } = await run('seal');
  expect(JSON.parse(stdout)).toEqual(vault.seal);
  await writeFile(sealFile, `\uFEFF${stdout}`, 'utf16le');
  expect(await run('verify', '--seal', sealFile)).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('match the seal'),
  });

  await update(`data = '{}'`)(vault);
  expect(await run('verify', '--object', vault.stream.slice(7))).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/^altered-data: Revision 2 of object-/),
  });

  await vault.stop();
  await remove(() => `stream = 'registry'`)(vault);
  const before = await vault.eventCount();
  const offline = await run('verify', '--seal', sealFile, '--json');
  expect([offline.code, codesIn(JSON.parse(offline.stdout)), await vault.eventCount()]).toEqual([
    1,
    'altered-data 2, seal-cut-short',
    before,
  ]);

  await writeFile(sealFile, '{"version":1}');
  expect(await run('verify', '--seal', sealFile)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('is not a seal: vaultId'),
  });
  expect(await hvault(['verify', '--data', `${sealFile}.typo`])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('There is no vault'),
  });
});

describe('a sound vault', () => {
  const vault = sharedVault(runEveryCommand);

  it('matches an earlier seal when it has only grown, and no seal of another vault', async () => {
    const seal = await ok(vault.admin.get('/v1/seal'));
    await vault.put('later');
    expect(await verify(vault, seal)).toMatchObject({
      ok: true,
      events: seal.count + 2,
      seal: { count: seal.count + 2 },
    });
    expect(codesIn(await verify(vault, { ...seal, vaultId: 'another' }))).toBe('seal-of-other-vault');
    expect(pointersOf(await vault.admin.post('/v1/verify', { seal: { ...seal, version: 2, count: 0 } }))).toEqual([
      '/seal/count',
      '/seal/version',
    ]);
  });

  it('is verified, sealed and downloaded by archivists and admins alone', async () => {
    const [archivist, curator] = [await vault.as('archivist'), await vault.as('curator', 'MNK')];
    const { original } = await vault.import('id\nx', 'institution=MNK');
    const routes = ['/v1/seal', '/v1/log', `${await vault.put('later')}/verify`, `/v1/originals/${original.sha256}`];
    for (const [client, status] of [
      [archivist, 200],
      [curator, 403],
      [vault.anyone, 401],
    ] as const) {
      const answers = await Promise.all([client.post('/v1/verify'), ...routes.map((route) => client.get(route))]);
      expect(new Set(pluck(answers, 'status'))).toEqual(new Set([status]));
    }
  });

  it('can be checked with nothing but what docs/storage.md says', async () => {
    const sha256 = (text: string) => createHash('sha256').update(text).digest('hex');
    const events = ndjson((await vault.admin.get('/v1/log')).text);
    const tips = new Map<string, string>();
    for (const { hash, salt, data, ...envelope } of events) {
      expect(sha256(canonicalize(envelope) ?? '')).toBe(hash);
      expect(envelope.previousHash).toBe(tips.get(envelope.stream) ?? null);
      expect(data && sha256(salt + canonicalize(data))).toBe(salt && envelope.dataDigest);
      tips.set(envelope.stream, hash);
    }
    expect(await ok(vault.admin.get('/v1/seal'))).toEqual({
      version: 1,
      vaultId: events[0].data.vaultId,
      count: events.length,
      digest: sha256(events.map(({ hash }) => `${hash}\n`).join('')),
    });
  });
});
