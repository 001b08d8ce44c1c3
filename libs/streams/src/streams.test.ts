import { randomUUID } from 'node:crypto';
import { expect, it, vi } from 'vitest';
import { PostgresEventLog, WrongRevision } from '#libs/event-log';
import { describeObject, existing, isOpenTo, newAnnotation, postAnnotation, withdrawObject } from '#libs/vault';
import { afterThisTest, newDatabase } from '#test/scratch';
import { Vault } from './vault.js';

const origin = { agent: randomUUID(), source: 'api' } as const;
const id = randomUUID();

async function openLog() {
  const log = await PostgresEventLog.open(await newDatabase());
  afterThisTest(() => log.close());
  return log;
}

const put = (vault: Vault) =>
  vault.objects.execute(id, origin, (object) => describeObject(object, { institution: 'MNK', localId: '1', core: {} }));
const post = (vault: Vault) =>
  vault.objects.execute(id, origin, (object) =>
    postAnnotation(existing(object), {
      annotation: randomUUID(),
      agent: origin.agent,
      format: 'f',
      body: {},
      needsReview: false,
    }),
  );

it('reads nothing for a post on a cached object, however many it has had', async () => {
  const log = await openLog();
  const vault = new Vault(log);
  await put(vault);
  const reads = vi.spyOn(log, 'readStream');
  await Promise.all(Array.from({ length: 200 }, () => post(vault)));

  expect(reads).not.toHaveBeenCalled();
  expect((await vault.objects.load(id))?.annotations.size).toBe(200);
});

it('does not refuse, or do nothing, on the word of a cache that another process has outdated', async () => {
  const log = await openLog();
  const [one, other] = [new Vault(log), new Vault(log)];
  const withdraw = (vault: Vault) =>
    vault.objects.execute(id, origin, (object) => withdrawObject(existing(object), {}));
  await put(one);

  await withdraw(other);
  expect((await put(one)).events).toMatchObject([{ type: 'ObjectReinstated', data: {} }]);
  expect((await post(other)).revision).toBe(4);
});

it('lets a withdrawal take its turn among posts that go by the outline', async () => {
  const vault = new Vault(await openLog());
  await put(vault);
  const postWhileOpen = async () => {
    for (let count = 0; count < 500; count++) {
      const { events } = await vault.outlines.execute(id, origin, (outline) =>
        isOpenTo(outline)
          ? [
              newAnnotation({
                annotation: randomUUID(),
                agent: origin.agent,
                format: 'f',
                body: {},
                needsReview: false,
              }),
            ]
          : [],
      );
      if (events.length === 0) return;
    }
  };
  const posting = Promise.all([postWhileOpen(), postWhileOpen()]);
  await vault.objects.execute(id, origin, (object) => withdrawObject(existing(object), {}));
  await posting;
  expect((await vault.objects.history(id)).map(({ type }) => type).slice(2)).toEqual([
    'AnnotationPosted',
    'AnnotationPosted',
    'ObjectWithdrawn',
  ]);
});

// Limit: Other processes that write to the same object
it('gives up on a stream that others always change first', async () => {
  const log = await openLog();
  const appends = vi.spyOn(log, 'append').mockRejectedValue(new WrongRevision('object', 0));
  await expect(put(new Vault(log))).rejects.toMatchObject({
    code: 'unavailable',
    message: expect.stringContaining('Too many writers'),
  });
  expect(appends).toHaveBeenCalledTimes(99);
});
