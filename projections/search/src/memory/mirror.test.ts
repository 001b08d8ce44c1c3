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
  const { admin, databaseUrl } = await openVault();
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
  return { view: projector.view('search'), write };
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

it('fills no index for a server that is stopping, but keeps one in step that it has', async () => {
  const { view, write } = await openView();
  const stopping = new AbortController();
  const [filled, empty] = [new Mirror(view, stopping.signal), new Mirror(view, stopping.signal)];
  const titleAfter = async (title: string, mirror: Mirror) => {
    const { id, position: minPosition } = await write(title);
    return mirror.read({ minPosition, baseUrl: '' }, async (index) => index.sortKeys.at(index.numberOf(id) ?? -1));
  };
  await titleAfter('first', filled);
  stopping.abort();

  expect(await titleAfter('second', filled)).toBe('second');
  await expect(titleAfter('third', empty)).rejects.toMatchObject({ code: 'unavailable' });
});
