import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { type IncomingMessage, request } from 'node:http';
import { json } from 'node:stream/consumers';
import { expect, it, onTestFinished, vi } from 'vitest';
import { depositOf, putFile } from '#test/files';
import { ndjson, ok } from '#test/http';
import { SPARQL_QUERY } from '#test/sparql-client';
import { note, NOTE_SCHEMA, openVault, sharedVault, until } from '#test/vault';

const MIB = 2 ** 20;
const text = (length: number) => 'x'.repeat(length);
const many = <Item>(length: number, item: (n: number) => Item) => Array.from({ length }, (_, n) => item(n));

let path = '';
const vault = sharedVault(async (opened) => {
  await opened.addFormat('note', NOTE_SCHEMA);
  path = await opened.put('1');
});
const annotate = (body: unknown, headers?: Record<string, string>) =>
  vault.admin.post(`${path}/annotations`, body, headers);

async function expectRefusal(status: number, cause: string, send: () => Promise<{ status?: number; body: unknown }>) {
  const before = await vault.eventCount();
  expect(await send()).toMatchObject({ status, body: { detail: expect.stringContaining(cause) } });
  expect(await vault.eventCount()).toBe(before);
}

/** Announces a body and never sends it, so an answer shows that it was refused unread. */
async function announce(method: string, target: string, bytes: number, headers = {}) {
  const authorization = `Bearer ${vault.admin.key}`;
  const sending = request(vault.url() + target, {
    method,
    headers: { authorization, 'content-length': bytes, ...headers },
  });
  sending.flushHeaders();
  const [response] = (await once(sending, 'response')) as [IncomingMessage];
  return { status: response.statusCode, body: await json(response).finally(() => sending.destroy()) };
}

it('Limit: The URL and headers', () =>
  expectRefusal(413, '64 KiB', () => vault.admin.get('/v1/search', { 'x-long': text(65_536) })));

it('Limit: A JSON body', () => expectRefusal(413, '8 MiB', () => announce('POST', `${path}/annotations`, 8 * MIB + 1)));

it('Limit: Nesting in a body', async () => {
  const nested = (depth: number) =>
    `{"format":"note","body":{"text":"a","more":${'['.repeat(depth - 2)}${']'.repeat(depth - 2)}}}`;
  await ok(annotate(nested(64)));
  await expectRefusal(400, '64 levels', () => annotate(nested(65)));
});

it('Limit: A batch', () => expectRefusal(413, '64 MiB', () => announce('POST', '/v1/annotations/batch', 64 * MIB + 1)));

it('Limit: A line of a batch', async () => {
  const lines = [text(8 * MIB), 'short'].map((words) =>
    JSON.stringify({ institution: 'MNK', localId: '1', ...note(words) }),
  );
  const answers = ndjson((await vault.admin.post('/v1/annotations/batch', lines.join('\n'))).text);
  expect(answers).toMatchObject([
    { httpStatus: 413, problem: { detail: 'A line may be 8 MiB at most.' } },
    { httpStatus: 201 },
  ]);
});

it('Limit: A local ID', async () => {
  await vault.put(text(1000));
  await expectRefusal(422, '1000 characters', () =>
    vault.admin.put(`/v1/institutions/MNK/objects/${text(1001)}`, { core: {} }),
  );
});

it("Limit: An annotation's key", async () => {
  await ok(annotate(note('a', { key: text(1000) })));
  await expectRefusal(422, '1000 characters', () => annotate(note('a', { key: text(1001) })));
});

it('Limit: An idempotency key', async () => {
  await ok(annotate(note('a'), { 'idempotency-key': text(1000) }));
  await expectRefusal(400, '1000 characters', () => annotate(note('a'), { 'idempotency-key': text(1001) }));
});

it('Limit: A page of a list', async () => {
  await ok(vault.admin.get('/v1/objects?limit=1000'));
  await expectRefusal(400, '1000', () => vault.admin.get('/v1/objects?limit=1001'));
});

it('Limit: Repeats of a query parameter', () =>
  expectRefusal(400, '200 times', () =>
    vault.admin.get(`/v1/search?${many(201, (n) => `filter=type:${n}`).join('&')}`),
  ));

it('Limit: A CRM path in a format', () =>
  expectRefusal(422, '2000 characters', () =>
    vault.admin.post('/v1/formats', { name: 'long', schema: { properties: { a: { 'x-rdf': { path: text(2001) } } } } }),
  ));

it('Limit: XPath in a mapping', async () => {
  const save = (more: object) =>
    vault.admin.put('/v1/institutions/MNK/mappings/deep', { mapping: { kind: 'xml', id: 'id', fields: [], ...more } });
  await ok(save({ records: '/a'.repeat(20) }));
  await expectRefusal(422, '20 steps', () => save({ records: '/a'.repeat(21) }));
  await expectRefusal(422, 'more than 8 deep', () => save({ id: `${'('.repeat(9)}id${')'.repeat(9)}` }));
});

it('Limit: Faults in one answer', async () => {
  const { body } = await annotate({ ...note('a'), ...Object.fromEntries(many(1200, (n) => [`odd${n}`, 1])) });
  expect([body.errors.length, body.detail]).toEqual([1000, expect.stringContaining('1 of 1200 faults')]);
});

it('Limit: Decisions in one request', () => {
  const id = path.split('/').at(-1);
  return expectRefusal(422, '10000 items', () =>
    vault.admin.post('/v1/review', { decision: 'accept', items: many(10_001, () => ({ object: id, id })) }),
  );
});

it('Limit: Addresses of an import window', () => {
  const window = {
    institution: 'MNK',
    dataType: 'csv',
    until: '2999-01-01',
    addresses: many(101, (n) => `192.0.2.${n}`),
  };
  return expectRefusal(422, '100 addresses', () => vault.admin.post('/v1/import-windows', window));
});

const reconcile = (name: string, value: object) =>
  vault.admin.post('/reconcile', new URLSearchParams({ [name]: JSON.stringify(value) }).toString(), {
    'content-type': 'application/x-www-form-urlencoded',
  });

it('Limit: Queries in a reconciliation batch', () =>
  expectRefusal(413, '100 queries', () =>
    reconcile('queries', Object.fromEntries(many(101, (n) => [`q${n}`, { query: 'a' }]))),
  ));

it('Limit: IDs in a reconciliation extension', () =>
  expectRefusal(400, '1000 items', () => reconcile('extend', { ids: many(1001, String), properties: [] })));

it('Limit: A SPARQL query', () =>
  expectRefusal(413, '1 MiB', () => announce('POST', '/sparql', MIB + 1, SPARQL_QUERY)));

it('Limit: A KRONIK@ query ID', async () => {
  const { status, text: answer } = await vault.admin.post(
    '/api/sparql',
    `ASK {} # ${randomBytes(9000).toString('base64')}`,
    SPARQL_QUERY,
  );
  expect([status, answer]).toEqual([413, expect.stringContaining('too long for an ID')]);
});

it('Limit: Graphs named in a request', () =>
  expectRefusal(400, '1000 graphs', () =>
    vault.admin.get(`/sparql?query=ASK{}${many(1001, (n) => `&named-graph-uri=urn:g:${n}`).join('')}`),
  ));

it('Limit: A file to import', () =>
  expectRefusal(413, '8 GiB', () => announce('POST', '/v1/imports?institution=MNK', 8192 * MIB + 1)));

it('Limit: A mapping', async () => {
  const save = (more: object) =>
    vault.admin.put('/v1/institutions/MNK/mappings/large', {
      mapping: { kind: 'table', id: 'id', fields: [], ...more },
    });
  const rule = { field: 'title', from: 'title' };
  await ok(save({ fields: [rule] }));
  await expectRefusal(422, '200 items', () => save({ fields: many(201, () => rule) }));
  await expectRefusal(422, '500 characters', () => save({ id: text(501) }));
  await expectRefusal(422, '50000 properties', () =>
    save({ terms: { t: Object.fromEntries(many(50_001, (n) => [n, 'a'])) } }),
  );
  await expectRefusal(422, '4 MiB', () =>
    save({ terms: { t: Object.fromEntries(many(5000, (n) => [n, text(1000)])) } }),
  );
});

it('Limit: A file of an object', () =>
  expectRefusal(413, '256 GiB', () => announce('PUT', `${path}/files/large.txt`, 256 * 1024 * MIB + 1)));

it("Limit: A file's name", () =>
  expectRefusal(400, '1000 characters', () => putFile(vault.admin, path, `${text(997)}.txt`, 'a')));

it('Limit: Files in a deposit', () =>
  expectRefusal(422, '500 files', () =>
    vault.admin.post('/v1/deposits', {
      institution: 'MNK',
      localId: '1',
      files: many(501, (n) => ({ name: `${n}.txt` })),
    }),
  ));

it('Limit: A deposit without a new part', async () => {
  const own = await openVault();
  const deposit = await depositOf(own.admin, '1', [{ name: 'a.txt', bytes: 'a' }]);
  onTestFinished(() => void vi.useRealTimers());
  vi.setSystemTime(Date.now() + 7.01 * 86_400_000);
  await until(async () => (await ok(own.admin.get(deposit))).state !== 'open');
  expect((await own.admin.get(deposit)).text).toContain('left open for 7 days');
});

it('Limit: An image to preview', async () => {
  // The head of a GIF that claims 40,000 pixels a side, and one block of data.
  const gif = Buffer.from('474946383961409c409c800000000000ffffff2c00000000409c409c0002024401003b', 'hex');
  await ok(putFile(vault.admin, path, 'map.gif', gif));
  const [file] = (await ok(vault.admin.get(path))).files;
  expect([file.preview, file.warnings]).toEqual([undefined, [expect.stringContaining('pixel limit')]]);
});
