import type { RequestListener } from 'node:http';
import { Readable } from 'node:stream';
import { expect, it } from 'vitest';
import { call } from '#libs/outside';
import { ok } from '#test/http';
import { startService } from '#test/services';
import { openVault } from '#test/vault';
import { checkLink, LINK_LIMITS } from '../../libs/fixity/src/check-link.js';
import { Repository } from '../../libs/harvester/src/repository.js';

const MEBIBYTE = Buffer.alloc(2 ** 20, ' ');
const silent: RequestListener = () => undefined;
const circling: RequestListener = (_, response) => void response.writeHead(302, { location: '/' }).end();
const sending =
  (mebibytes: number): RequestListener =>
  (_, response) =>
    void Readable.from(Array.from({ length: mebibytes }, () => MEBIBYTE)).pipe(response);

it('Limit: The check of a link', async () => {
  const check = async (listener: RequestListener, limits = {}) => {
    const link = { url: `${(await startService(listener)).url}/a.jpg`, sha256: '0'.repeat(64) };
    const { outcome, detail } = await checkLink(link, () => true, new AbortController().signal, {
      ...LINK_LIMITS,
      ...limits,
    });
    return `${outcome}: ${detail}`;
  };
  expect(await check(circling)).toBe('fail: It redirects more than 5 times');
  expect(await check(silent, { silenceMs: 50 })).toBe('fail: It was silent for 0.05 s');
  expect(await check(silent, { wholeMs: 50 })).toBe('fail: It took more than 0.05 s');
  expect(await check(sending(2), { undeclaredBytes: 2 ** 20 })).toContain('fail: It has more than the 1048576 bytes');
});

async function harvest(listener: RequestListener) {
  const waits: number[] = [];
  const repository = new Repository(new URL((await startService(listener)).url), {
    sleep: async (seconds) => void waits.push(seconds),
  });
  return { failure: await repository.ask({ verb: 'Identify' }).catch(String), waits: waits.length };
}

it('Limit: A harvested page', async () => {
  expect(await harvest(sending(257))).toEqual({ failure: expect.stringContaining('more than 256 MiB'), waits: 0 });
  expect(await harvest(circling)).toEqual({ failure: expect.stringContaining('redirects without end'), waits: 0 });
});

it("Limit: A repository's `Retry-After`", async () => {
  const busyFor = (seconds: number) =>
    harvest((_, response) => void response.writeHead(503, { 'retry-after': seconds }).end());
  expect(await busyFor(3600)).toEqual({ failure: expect.stringContaining('is busy'), waits: 20 });
  expect(await busyFor(3601)).toEqual({ failure: expect.stringContaining('a wait of 3601 s'), waits: 0 });
});

it('Limit: The answer of a repository or a graph store', async () => {
  const url = new URL((await startService((_, response) => void response.write('begun'))).url);
  await expect(call({ url, seconds: 0.05, mostBytes: 100 })).rejects.toThrow('did not answer within 0.05 s');
});

it("Limit: An outside vocabulary's answer", async () => {
  const { admin } = await openVault();
  const lookUp = async (listener: RequestListener, seconds: number) => {
    await ok(
      admin.put('/v1/vocabularies/outside', {
        service: { kind: 'reconciliation', url: (await startService(listener)).url, seconds },
      }),
    );
    return (await admin.get('/v1/vocabularies/outside/lookup?q=oak')).body;
  };
  expect(await lookUp(sending(5), 60)).toMatchObject({
    status: 503,
    detail: expect.stringContaining('more than 4 MiB'),
  });
  expect(await lookUp(silent, 1)).toMatchObject({ status: 503, detail: expect.stringContaining('within 1 s') });
  await expect(lookUp(silent, 61)).rejects.toThrow('from 1 to 60');
});
