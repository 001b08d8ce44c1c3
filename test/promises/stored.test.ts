// What was stored by an earlier release must keep opening. Each folder in stored/ has a backup, and what its vault answered.
import { existsSync, readdirSync } from 'node:fs';
import { cp, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { recoverAdminKey, restore, startServer } from '#apps/server';
import { readAdminKey } from '#libs/data-folder';
import { UPCASTERS } from '#libs/vault';
import { backUp, emptyPlace } from '#test/backup';
import { runEveryCommand } from '#test/every-command';
import { sha256Of } from '#test/files';
import { type Client, clientOf, ndjson, ok } from '#test/http';
import { afterThisTest } from '#test/scratch';
import { openVault } from '#test/vault';

const STORED = fileURLToPath(new URL('stored', import.meta.url));
const LISTS =
  'institutions vocabularies imports import-windows certificates formats/note/versions institutions/ODD/mappings review?status=all';

const eventsIn = async (bag: string) => ndjson(await readFile(join(bag, 'data', 'events.ndjson'), 'utf8'));

/** A JSON answer without its positions, which a restore does not keep, and a file by its digest. */
async function answerAt(admin: Client, path: string) {
  const { status, text, bytes } = await admin.get(path, { accept: 'application/json' });
  const isFile = /\/files\/|\/original$/.test(path);
  const body = isFile
    ? status === 200 && sha256Of(bytes)
    : JSON.parse(text, (name, value) => (name === 'position' ? undefined : value));
  return status === 200 ? { status, body } : { status };
}

/** It adds a version, and never changes one. */
async function store(folder: string) {
  if (existsSync(folder)) throw new Error(`${folder} exists.`);
  const vault = await openVault();
  await runEveryCommand(vault);
  await vault.settled();
  const { bag } = await backUp(vault);
  const paths = LISTS.split(' ').map((list) => `/v1/${list}`);
  for (const { stream, revision, type, data } of await eventsIn(bag)) {
    const [, kind, id] = /^(object|entity|import|deposit)-(.+)/.exec(stream) ?? [];
    const path = `/v1/${kind === 'entity' ? 'entities' : `${kind}s`}/${id}`;
    if (kind && revision === 0)
      paths.push(
        path,
        ...(kind === 'object' || kind === 'entity'
          ? [`${path}/history`]
          : kind === 'import'
            ? [`${path}/original`]
            : []),
      );
    if (type === 'FileStored') paths.push(`${path}/files/${encodeURIComponent(data.name)}?version=${data.version}`);
  }
  const answers = await Promise.all(
    paths.map(async (path) => `${JSON.stringify({ path, ...(await answerAt(vault.admin, path)) })}\n`),
  );
  await cp(bag, join(folder, 'backup'), { recursive: true });
  await writeFile(join(folder, 'answers.ndjson'), answers.join(''));
}

it('has a backup with each type of event, in its present schema', async () => {
  if (process.env.HVAULT_TEST_STORE_AS) await store(join(STORED, process.env.HVAULT_TEST_STORE_AS));
  const events = await Promise.all(readdirSync(STORED).map((version) => eventsIn(join(STORED, version, 'backup'))));
  const kept = new Set(events.flat().map(({ type, schemaVersion }) => `${type} ${schemaVersion}`));
  const present = Object.entries<readonly unknown[]>(UPCASTERS).map(
    ([type, upcasters]) => `${type} ${upcasters.length + 1}`,
  );
  expect(present.filter((each) => !kept.has(each))).toEqual([]);
});

it.each(readdirSync(STORED))('restores the backup of version %s, and answers as its vault did', async (version) => {
  const [bag, { dataFolder, databaseUrl }] = [join(STORED, version, 'backup'), await emptyPlace()];
  const settings = { dataFolder, databaseUrl, warn: () => undefined };
  await restore(bag, { ...settings, onProgress: () => undefined });
  await recoverAdminKey(settings);
  // However old the backup is, no round of fixity checks may add to its histories.
  const server = await startServer({ ...settings, host: '127.0.0.1', port: 0, fixityDays: 0, patienceMs: 240_000 });
  afterThisTest(() => server.stop());
  const admin = clientOf(() => server.url, await readAdminKey(dataFolder));

  const seal = JSON.parse(await readFile(join(bag, 'data', 'seal.json'), 'utf8'));
  expect(await ok(admin.post('/v1/verify', { seal }))).toMatchObject({ ok: true, findings: [] });
  const answers = ndjson(await readFile(join(STORED, version, 'answers.ndjson'), 'utf8'));
  expect(answers.filter(({ status }) => status === 200).length).toBeGreaterThan(40);
  for (const { path, ...answer } of answers) expect(await answerAt(admin, path), path).toMatchObject(answer);
  for (const view of (await ok(admin.get('/v1/projections'))).items)
    expect(view).toMatchObject({ state: 'live', parked: 0 });
});
