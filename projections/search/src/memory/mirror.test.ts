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

it('trades a wasteful index for a compact one, and misses no write meanwhile', async () => {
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
  const mirror = new Mirror(projector.view('search'), 2);

  const wastes: number[] = [];
  await until(async () => {
    const title = 'x'.repeat(wastes.length + 1);
    const { id, position: minPosition } = await ok(admin.put('/v1/institutions/MNK/objects/1', { core: { title } }));
    await mirror.read({ minPosition, baseUrl: '' }, async (index) => {
      expect([index.size, index.sortKeys[index.numberOf(id) ?? -1]]).toEqual([1, title]);
      wastes.push(index.waste);
    });
    return (wastes.at(-1) ?? 0) < (wastes.at(-2) ?? 0);
  });
  expect(wastes.slice(0, 4)).toEqual([0, 1, 2, 3]);
});
