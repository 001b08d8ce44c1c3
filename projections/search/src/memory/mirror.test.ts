import { expect, it } from 'vitest';
import { Locks } from '#libs/database';
import { PostgresEventLog } from '#libs/event-log';
import { Projector } from '#libs/projector';
import { Vault } from '#libs/streams';
import { ok } from '#test/http';
import { afterThisTest } from '#test/scratch';
import { openVault, until } from '#test/vault';
import { searchProjection } from '../projection.js';
import { Mirror } from './mirror.js';

async function openView() {
  const vault = await openVault();
  const { admin, databaseUrl } = vault;
  const [log, locks] = [await PostgresEventLog.open(databaseUrl), new Locks(databaseUrl)];
  const projector = new Projector([searchProjection], new Vault(log), {
    databaseUrl,
    locks,
    patienceMs: 240_000,
    warn: console.warn,
  });
  afterThisTest(() => projector.stop().then(() => Promise.all([log.close(), locks.close()])));
  await projector.start([]);
  const write = (title: string) => ok(admin.put('/v1/institutions/MNK/objects/1', { core: { title } }));
  return { vault, view: projector.view('search'), write };
}

it('trades a wasteful index for a compact one, and misses no write meanwhile', async () => {
  const { view, write } = await openView();
  const mirror = new Mirror(view, new AbortController().signal, 2);

  const wastes: number[] = [];
  await until(async () => {
    const title = 'x'.repeat(wastes.length + 1);
    const { id, position: minPosition } = await write(title);
    await mirror.read({ minPosition, baseUrl: '' }, async (index) => {
      expect([index.size, index.sortKeys.at(index.numberOf(id) ?? -1)]).toEqual([1, title]);
      wastes.push(index.waste);
    });
    return (wastes.at(-1) ?? 0) < (wastes.at(-2) ?? 0);
  });
  expect(wastes.slice(0, 4)).toEqual([0, 1, 2, 3]);
});

it('keeps in step while the server stops, but takes on no backlog, though it was filled when the vault was empty', async () => {
  const { vault, view, write } = await openView();
  const stopping = new AbortController();
  const mirror = new Mirror(view, stopping.signal);
  const sizeAt = (minPosition?: string) => mirror.read({ minPosition, baseUrl: '' }, async ({ size }) => size);
  expect(await sizeAt()).toBe(0);
  stopping.abort();
  expect(await sizeAt((await write('Jug')).position)).toBe(1);

  await vault.import(
    ['id,title', ...Array.from({ length: 1000 }, (_, id) => `${id},Jug`)].join('\n'),
    'institution=TATE',
  );
  await expect(sizeAt((await write('Cup')).position)).rejects.toMatchObject({ code: 'unavailable' });
});
