import { inspect } from 'node:util';
import { describe, expect, it } from 'vitest';
import { type BatchAnnotation, Refused, Unreachable, VaultClient } from '#libs/client';
import { pluck } from '#test/http';
import { freePort, startRelay } from '#test/relay';
import { startService } from '#test/services';
import { note, NOTE_SCHEMA, sharedVault } from '#test/vault';
import { all, standIn } from './stand-in.js';

const vault = sharedVault((opened) => opened.addFormat('note', NOTE_SCHEMA));
const clientAt = (url = vault.url(), options = {}) => new VaultClient({ url, key: vault.admin.key, ...options });
const put = (localId: string, title = 'Untitled') =>
  clientAt().putObject({ institution: 'MNK', localId }, { core: { title } });
const textsOn = async (id: string) => (await clientAt().getObject(id)).annotations.map(({ body }) => body.text);

it('writes and reads an object whose local ID a URL would mangle', async () => {
  const name = { institution: 'MNK', localId: 'a/../b?c#d 100%' };
  const { id, revision } = await put(name.localId, 'First');
  await clientAt().putObject(name, { core: { title: 'Second' } }, { ifRevision: revision });
  expect((await clientAt().getObject(name)).core).toEqual({ title: [{ value: 'Second' }] });
  expect((await clientAt(`${vault.url()}/`).getObject(id, { revision })).core).toEqual({ title: [{ value: 'First' }] });
  await expect(clientAt().putObject(name, { core: {} }, { ifRevision: revision })).rejects.toMatchObject({
    problem: { code: 'stale-revision' },
  });
  await expect(clientAt().retractAnnotation(id, '..')).rejects.toThrow('".." cannot be an ID.');
});

it('throws a refusal that points at each fault, and does not show its key', async () => {
  const { id } = await put('refused');
  const error = await clientAt()
    .postAnnotation(id, { format: 'note', body: { grade: 'odd' } })
    .catch((thrown) => thrown);
  expect(error).toBeInstanceOf(Refused);
  expect(pluck(error.problem.errors, 'pointer')).toEqual(['/body/text', '/body/grade']);
  expect(inspect([clientAt(), error], { depth: 9 })).not.toContain(vault.admin.key);
});

it('pages through lists, searches and the feed', async () => {
  const receipts = await Promise.all(Array.from({ length: 7 }, (_, n) => put(`paged-${n}`, 'Paged')));
  const { position } = await put('last');
  const ids = receipts.map(({ id }) => id).sort();
  expect(
    (await all(clientAt().hits({ q: 'paged', limit: 3, minPosition: position }))).map(({ id }) => id).sort(),
  ).toEqual(ids);
  expect(pluck(await all(clientAt().objects({ institution: 'MNK', minPosition: position })), 'id')).toEqual(
    expect.arrayContaining(ids),
  );

  const later = await put('later');
  expect(pluck(await all(clientAt().events(position)), 'type')).toEqual(['ObjectRegistered', 'CoreDescribed']);
  expect(await all(clientAt().events(later.position))).toEqual([]);
});

it('asks for any media type, and follows a redirect only within the vault', async () => {
  const { id } = await put('typed');
  for (const accept of ['text/turtle', '*/*', 'application/n-triples, text/html;q=0.5'])
    expect(await clientAt().text('GET', `/v1/objects/${id}/rdf`, { headers: { Accept: accept } })).toContain(
      '"Untitled"',
    );

  const { url } = await startService(({ url: path }, response) => {
    const location = { '/near': '/here', '/far': 'http://127.0.0.2/there', '/round': '/round' }[path ?? ''];
    response
      .writeHead(location ? 307 : 200, { 'content-type': 'application/json', ...(location && { location }) })
      .end('"arrived"');
  });
  expect(await clientAt(url).get('/near')).toBe('arrived');
  await expect(clientAt(url).get('/far')).rejects.toMatchObject({
    name: 'Redirected',
    location: 'http://127.0.0.2/there',
  });
  await expect(clientAt(url).get('/round')).rejects.toMatchObject({ name: 'Redirected' });
  await expect(clientAt().postAnnotation(id, note('a'), { idempotencyKey: 'ż' })).rejects.toThrow('ASCII');
});

describe('a retry', () => {
  it('is given up when the client is told to stop', async () => {
    const stopping = new AbortController();
    const { url } = await startService(() => stopping.abort(new Error('Enough.')));
    await expect(clientAt(url, { signal: stopping.signal }).search()).rejects.toThrow('Enough.');
  });

  const behindRelay = async () => {
    const relay = await startRelay({ host: '127.0.0.1', port: Number(new URL(vault.url()).port) });
    return { relay, client: clientAt(`http://127.0.0.1:${relay.port}`) };
  };

  it('posts once when the answer is lost', async () => {
    const { id } = await put('lost');
    const server = await standIn(vault.url(), ['lose', 'lose']);
    expect(await clientAt(server.url).postAnnotation(id, note('once'))).toMatchObject({
      changed: true,
      status: 'active',
    });
    expect([server.requests.length, await textsOn(id)]).toEqual([3, ['once']]);
  });

  it('posts a batch once when the answer breaks off', async () => {
    const { id: object } = await put('broken');
    const { relay, client } = await behindRelay();
    const texts = Array.from({ length: 300 }, (_, n) => `${n}`);
    relay.cutAfter(1);
    const results = await all(client.postAnnotations(texts.map((text) => ({ object, ...note(text) }))));
    expect([pluck(results, 'problem').filter(Boolean), await textsOn(object)]).toEqual([[], texts]);
  });

  it.each([
    ['a POST without a key', (client: VaultClient) => client.post('/v1/keys', { name: 'Once', role: 'archivist' })],
    [
      'a conditional PUT',
      (client: VaultClient) => client.putObject({ institution: 'MNK', localId: 'x' }, { core: {} }, { ifRevision: 1 }),
    ],
  ])('is not made of %s, unless it surely did nothing', async (_, call) => {
    const server = await standIn(vault.url(), [429, 'lose']);
    await expect(call(clientAt(server.url))).rejects.toBeInstanceOf(Unreachable);
    expect(server.requests).toHaveLength(2);
  });

  it('outlasts a proxy without its server, as often as it is allowed to', async () => {
    const server = await standIn(vault.url(), [502, 503, 502, 503]);
    await expect(clientAt(server.url, { retries: 1 }).search()).rejects.toMatchObject({ problem: { status: 503 } });
    expect(await clientAt(server.url, { retries: 2 }).search()).toHaveProperty('total');
  });

  it('gives up on a server that is away or silent', async () => {
    await expect(clientAt(`http://127.0.0.1:${await freePort()}`, { retries: 1 }).search()).rejects.toThrow(
      'ECONNREFUSED',
    );
    const { relay } = await behindRelay();
    relay.set('silent');
    await expect(clientAt(`http://127.0.0.1:${relay.port}`, { retries: 0, timeoutMs: 50 }).search()).rejects.toThrow(
      'silent for 0.05 s',
    );
  });
});

describe('a batch', () => {
  it('is taken from its source only as its results are read, and can be run again', async () => {
    const objects = pluck(await Promise.all(Array.from({ length: 50 }, (_, n) => put(`many-${n}`))), 'id') as string[];
    let taken = 0;
    function* source(): Generator<BatchAnnotation> {
      for (taken = 0; taken < 1200; taken++)
        yield { object: objects[taken % 50] ?? '', ...note(`${taken}`), ...(taken === 7 && { format: 'unknown' }) };
    }
    for await (const _ of clientAt().postAnnotations(source(), { idempotencyKey: 'run' })) break;
    expect(taken).toBe(1000);

    const results = await all(clientAt().postAnnotations(source(), { idempotencyKey: 'run' }));
    expect(pluck(results, 'index')).toEqual(Array.from({ length: 1200 }, (_, n) => n));
    expect(results.filter(({ problem }) => problem)).toMatchObject([
      { index: 7, annotation: { format: 'unknown' }, problem: { code: 'unknown-format' } },
    ]);
    expect(await textsOn(objects[0] ?? '')).toHaveLength(24);
  });

  it('gives the receipts that it has before it throws', async () => {
    const server = await standIn(vault.url(), [[{ id: 'written' }, { problem: { status: 503 } }], 401]);
    const results = clientAt(server.url).postAnnotations(['a', 'b'].map((text) => ({ object: 'o', ...note(text) })));
    expect([await results.next(), await results.next()]).toMatchObject([
      { value: { receipt: { id: 'written' } } },
      { value: { problem: { status: 503 } } },
    ]);
    await expect(results.next()).rejects.toMatchObject({ problem: { status: 401 } });
  });

  it('repeats a line that met an outage, unless that would undo a later one', async () => {
    const { id: object } = await put('outage');
    const away = { problem: { status: 503, code: 'unavailable' } };
    const server = await standIn(vault.url(), [[away, away, { id: 'written' }]]);
    const lines = [note('plain'), note('old', { key: 'k' }), note('new', { key: 'k' })];
    const results = await all(clientAt(server.url).postAnnotations(lines.map((line) => ({ object, ...line }))));
    expect(results.map(({ problem }) => problem?.status)).toEqual([undefined, 503, undefined]);
    expect(await textsOn(object)).toEqual(['plain']);
  });
});
