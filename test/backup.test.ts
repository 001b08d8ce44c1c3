import { hash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { appendFile, cp, readdir, readFile, rm, stat, symlink, writeFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { sql } from 'kysely';
import { describe, expect, it } from 'vitest';
import { restore } from '#apps/server';
import { connect } from '#libs/database';
import { backUp, emptyPlace, filesIn } from '#test/backup';
import { hvault, serve, startHvault } from '#test/cli';
import { runEveryCommand } from '#test/every-command';
import { clientOf, ok } from '#test/http';
import { newFolder } from '#test/scratch';
import { note, NOTE_SCHEMA, openVault, sharedVault, until } from '#test/vault';

const EVENTS = 'data/events.ndjson';

const digestOf = (text: string) => hash('sha256', Buffer.from(text, 'latin1'));

/** Makes the manifests fit whatever the bag now holds. */
async function rebag(bag: string) {
  for (const [manifest, covers] of [
    ['manifest-sha256.txt', /^data\//],
    ['tagmanifest-sha256.txt', /^(bag|manifest)/],
  ] as const) {
    const files = [...(await filesIn(bag))].filter(([path]) => covers.test(path));
    await writeFile(join(bag, manifest), files.map(([path, text]) => `${digestOf(text)} ${path}\r\n`).join(''));
  }
}
const edit = async (bag: string, file: string, change: (text: string) => string) =>
  writeFile(join(bag, file), change(await readFile(join(bag, file), 'utf8')));
const forge = (file: string, change: (text: string) => string) => (bag: string) =>
  edit(bag, file, change).then(() => rebag(bag));

describe('the backup of a vault that has seen every command', () => {
  let path = '';
  const vault = sharedVault(async (opened) => (path = await runEveryCommand(opened)));

  it('is a BagIt bag that only its owner can read', async () => {
    const { bag, code } = await backUp(vault);
    const files = await filesIn(bag);
    const listedIn = (manifest: string) => files.get(manifest)?.trim().split('\n').sort();
    const lines = (wanted: RegExp) =>
      [...files]
        .filter(([name]) => wanted.test(name))
        .map(([name, text]) => `${digestOf(text)}  ${name}`)
        .sort();
    const payload = [...files].filter(([name]) => name.startsWith('data/'));

    expect([code, files.get('bagit.txt')]).toEqual([0, 'BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n']);
    expect(listedIn('manifest-sha256.txt')).toEqual(lines(/^data\//));
    expect(listedIn('tagmanifest-sha256.txt')).toEqual(lines(/^(bag|manifest)/));
    expect(files.get('bag-info.txt')).toContain(
      `Payload-Oxum: ${payload.map(([, text]) => text).join('').length}.${payload.length}\n`,
    );
    expect(JSON.parse(files.get('data/seal.json') ?? '')).toEqual(await ok(vault.admin.get('/v1/seal')));
    expect((await stat(join(bag, EVENTS))).mode & 0o077).toBe(0);
    expect(await hvault(['backup', bag, '--data', vault.dataFolder])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('it is not empty'),
    });
    expect(await filesIn(bag)).toEqual(files);
  });

  it('restores to the same IDs, times, history, views, keys and seal', async () => {
    const integrator = await vault.as('integrator', 'MNK');
    const post = (client: typeof vault.admin) =>
      ok(client.post(`${path}/annotations`, note('retried'), { 'idempotency-key': 'once' }));
    const receipt = await post(integrator);
    await vault.settled();
    const { bag } = await backUp(vault);
    const place = await emptyPlace();
    expect(await place.run('restore', bag)).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('hvault keys recover'),
    });

    const restored = await place.serve(vault.admin.key);
    expect(await post(clientOf(restored.url, integrator.key))).toEqual(receipt);
    const { importRun } = (await ok(vault.admin.get(`${path}/history`))).items.findLast(
      (event: { importRun?: string }) => event.importRun,
    );
    const routes = [
      '/v1/seal',
      '/v1/log',
      '/v1/events',
      '/v1/keys',
      '/v1/agents',
      '/v1/search',
      '/v1/premis/events',
      `/v1/imports/${importRun}/original`,
    ];
    for (const route of [...routes, ...['', '/history', '/premis', '/rdf', '?revision=6'].map((view) => path + view)]) {
      const { status, text } = await restored.admin.get(route);
      expect([status, text], route).toEqual([200, (await vault.admin.get(route)).text]);
    }
    // The restore has built the views by replays, which the first vault never had.
    expect(await ok(restored.admin.get('/v1/projections'))).toMatchObject(await ok(vault.admin.get('/v1/projections')));
    await expect(place.sql('delete from hvault.events')).rejects.toThrow('append-only');
  });

  it('restores to the embedded database, where an admin without a key recovers one', async () => {
    const { bag, report } = await backUp(vault);
    const data = ['--data', await newFolder()];
    expect((await hvault(['restore', bag, ...data])).code).toBe(0);
    const again = join(await newFolder(), 'again');
    expect((await hvault(['backup', again, ...data])).code).toBe(0);
    expect(await filesIn(join(again, 'data'))).toEqual(await filesIn(join(bag, 'data')));

    const server = await serve(data);
    expect(server.output.stdout).toContain('"hvault keys recover" issues one');
    expect(await hvault(['seal', ...data])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('hvault keys recover'),
    });
    await hvault(['keys', 'recover', ...data]);
    expect(JSON.parse((await hvault(['seal', ...data])).stdout).count).toBe(report.events + 1);
  });

  it('is refused by name when it is damaged or partial, before anything is touched', async () => {
    const { bag: sound } = await backUp(vault);
    const original = [...(await filesIn(sound))].find(([, text]) => text.startsWith('id,title'))?.[0] ?? '';
    const lose = (file: string) => [(bag: string) => rm(join(bag, file)), `${file} is missing`] as const;
    const place = await emptyPlace();

    for (const [damage, message] of [
      ...[
        'bagit.txt',
        'bag-info.txt',
        'manifest-sha256.txt',
        'tagmanifest-sha256.txt',
        EVENTS,
        'data/seal.json',
        original,
      ].map(lose),
      [(bag) => edit(bag, EVENTS, (text) => text.slice(0, -40)), `${EVENTS} does not match its checksum`],
      [(bag) => appendFile(join(bag, original), ' '), `${original} does not match its checksum`],
      [
        (bag) => edit(bag, 'manifest-sha256.txt', (text) => text.replace(/.*\n/, '')),
        'manifest-sha256.txt does not match',
      ],
      [(bag) => writeFile(join(bag, 'data/.DS_Store'), ''), 'data/.DS_Store is not listed'],
      [
        (bag) => rm(join(bag, original)).then(() => symlink(join(sound, original), join(bag, original))),
        `${original} is not a plain file`,
      ],
      [
        (bag) => appendFile(join(bag, 'tagmanifest-sha256.txt'), `${hash('sha256', '')} ../bag/bagit.txt\n`),
        'line 4, is not a SHA-256 followed by a path within',
      ],
      [forge(EVENTS, (text) => text.replace(/.*\n$/, '')), `${EVENTS} does not match data/seal.json`],
      [forge(EVENTS, (text) => text.slice(0, -40)), 'breaks off'],
      [forge(EVENTS, (text) => text.replace('\n', '\n[]\n')), `${EVENTS}, line 2 is not an event`],
      [forge(EVENTS, (text) => text.replace('"dataset":"Found"', '"dataset":"Lost"')), 'altered-data: Revision'],
      [forge('data/seal.json', () => '{}'), 'data/seal.json is not a seal'],
      [(bag) => rm(join(bag, original)).then(() => rebag(bag)), 'missing-original'],
      [forge('bag-info.txt', (text) => text.replace('Version: 1', 'Version: 2')), 'a newer Heritage Vault'],
      [forge('bag-info.txt', () => ''), 'not one that "hvault backup" wrote'],
    ] as [(bag: string) => Promise<unknown>, string][]) {
      const bag = join(await newFolder(), 'bag');
      await cp(sound, bag, { recursive: true });
      await damage(bag);
      await expect(restore(bag, { ...place, warn: () => undefined, onProgress: () => undefined })).rejects.toThrow(
        message,
      );
    }
    expect([existsSync(place.dataFolder), await place.sql(`select from pg_namespace where nspname ~ '^hv'`)]).toEqual([
      false,
      [],
    ]);
  });

  it('is never restored over another vault', async () => {
    const { bag } = await backUp(vault);
    const before = await vault.eventCount();
    expect(await hvault(['restore', bag, '--data', vault.dataFolder])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('is not empty'),
    });
    const folder = await newFolder();
    const { code, stderr } = await hvault(['restore', bag, '--data', folder], {
      env: { HVAULT_DATABASE_URL: vault.databaseUrl },
    });
    expect([code, stderr, await readdir(folder), await vault.eventCount()]).toEqual([
      1,
      expect.stringContaining('holds a vault already'),
      ['lock'],
      before,
    ]);
  });

  it('leaves nothing behind when the answer breaks off', async () => {
    const { text } = await vault.admin.get('/v1/log');
    const failing = createServer((_, response) => {
      response.setHeader('content-type', 'application/x-ndjson');
      response.write(text.slice(0, text.indexOf('\n') + 1), () => response.destroy());
    }).listen(0, '127.0.0.1');
    await once(failing, 'listening');
    const bag = join(await newFolder(), 'bag');
    const result = await hvault(['backup', bag], {
      env: { HVAULT_URL: `http://127.0.0.1:${(failing.address() as AddressInfo).port}` },
    }).finally(() => failing.close());
    expect([result.code, result.stderr, existsSync(bag)]).toEqual([1, expect.stringContaining('broke off'), false]);
  });
});

it('makes a consistent backup while writes and redactions go on', async () => {
  const vault = await openVault();
  await vault.addFormat('note', NOTE_SCHEMA);
  await vault.import(`id\n${Array.from({ length: 1000 }, (_, row) => row).join('\n')}`, 'institution=TATE');
  const annotations = `${await vault.put('busy')}/annotations`;
  const acknowledged = await vault.eventCount();

  const done = new AbortController();
  const writing = (async () => {
    while (!done.signal.aborted) {
      const { id } = await ok(vault.admin.post(annotations, note('meanwhile')));
      await ok(vault.admin.post(`${annotations}/${id}/redact`, { reason: 'At once' }));
    }
  })();
  const { bag, report } = await backUp(vault).finally(() => done.abort());
  await writing;

  expect(report.events).toBeGreaterThan(acknowledged);
  expect((await ok(vault.admin.post('/v1/verify', { seal: report.seal }))).ok).toBe(true);
  expect((await (await emptyPlace()).run('restore', bag)).code).toBe(0);
});

it.each(['events loaded', 'events replayed'])(
  'never takes a restore for whole that was killed among the %s',
  async (step) => {
    const vault = await openVault();
    await vault.put('a', { title: 'Harbour' });
    const { bag, report } = await backUp(vault);
    const place = await emptyPlace();

    // The restore comes to wait for this lock, and is killed there.
    const blocker = connect(place.databaseUrl, { connections: 1 });
    const lock = step === 'events loaded' ? 'hvault.append' : 'hv_projector search serving';
    await sql`select pg_advisory_lock(hashtext(${lock}))`.execute(blocker);
    const restoring = startHvault(['restore', bag, '--data', place.dataFolder], place);
    await until(
      async () =>
        (await place.sql(`select from pg_stat_activity where datname = current_database() and wait_event = 'advisory'`))
          .length > 0,
    );
    await restoring.stop('SIGKILL');
    await blocker.destroy();

    for (const command of [['serve', '--port', '0'], ['search'], ['verify'], ['keys', 'recover']]) {
      expect(await place.run(...command)).toMatchObject({
        code: 1,
        stderr: expect.stringContaining('a restore that was interrupted'),
      });
    }
    expect((await place.run('restore', bag)).code).toBe(0);
    expect(JSON.parse((await place.run('seal')).stdout)).toEqual(report.seal);
    expect((await place.run('search', 'harbour')).stdout).toContain('1 found');
    expect((await place.run('status')).stdout).not.toContain('paused');
  },
);
