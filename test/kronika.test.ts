import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { certify, newCertificate, openWindow } from '#test/certificates';
import { pictureOf, putFile, sha256Of, titled } from '#test/files';
import { type Client, clientOf, ok, pluck, pointersOf } from '#test/http';
import { sharedVault, until } from '#test/vault';

const VENDOR = 'application/vnd.mc.kronika';
const accepting = (suffix: string, version = 1) => ({ accept: `${VENDOR}+${suffix}; version=${version}` });
const anywhere = clientOf(() => '');

let provider: Client & { agent: string; keyId: string };
let certificate: Awaited<ReturnType<typeof certify>>;
const vault = sharedVault(async (opened) => {
  provider = await opened.as('integrator', 'MNK');
  certificate = await certify(opened.admin, 'MNK');
});

describe('record and data', () => {
  it('finds a resource by its local ID or its UUID, in its own dataset', async () => {
    const path = await vault.put('XII/1', { title: 'Port' });
    for (const resourceId of ['XII%2F1', path.slice(-36)]) {
      const { text, headers } = await provider.get(`/api/record/mnk/${resourceId}?clientId=MNK`, accepting('json'));
      expect(JSON.parse(text)).toEqual({ success: true, response: await ok(provider.get(path)) });
      expect(headers.get('content-type')).toContain(`${VENDOR}+json; version=1`);
    }
    expect((await vault.anyone.get('/api/record/MNK/XII%2F1', accepting('xml'))).text).toContain(
      '<dc:title>Port</dc:title>',
    );
    for (const wrong of [`TATE/${path.slice(-36)}`, 'NOWHERE/1', 'MNK/none'])
      expect((await vault.anyone.get(`/api/record/${wrong}`)).status).toBe(404);
    for (const accept of [accepting('json', 2), accepting('jpg')])
      expect((await vault.anyone.get('/api/record/MNK/XII%2F1', accept)).status).toBe(406);
    await ok(vault.admin.delete(path));
    expect((await vault.anyone.get('/api/record/MNK/XII%2F1')).status).toBe(410);
  });

  it('tells apart the datasets of one name', async () => {
    const put = (code: string, id: string) =>
      ok(vault.admin.put(`/v1/institutions/${code}/objects/${id}`, { core: {}, dataset: 'Maps' }));
    await Promise.all([put('MNK', 'm1'), put('TATE', 'm1'), put('TATE', 'm2')]);
    const found = async (path: string) => (await vault.anyone.get(`/api/record/${path}`)).body;
    expect([await found('Maps/m2'), await found('MNK%2FMaps/m1'), await found('Maps/m1')]).toMatchObject([
      { response: { institution: 'TATE' } },
      { response: { institution: 'MNK' } },
      { status: 409 },
    ]);
  });

  it('wants a clientId to match the credentials', async () => {
    await vault.put('client');
    const statusOf = async (client: Client, id: string) =>
      (await client.get(`/api/record/MNK/client?clientId=${id}`)).status;
    for (const id of ['mnk', provider.agent, provider.keyId]) expect(await statusOf(provider, id)).toBe(200);
    expect([await statusOf(provider, 'TATE'), await statusOf(vault.anyone, 'MNK')]).toEqual([403, 401]);
    expect((await provider.get('/api/record/MNK/client', { clientId: 'TATE' })).status).toBe(403);
    expect((await provider.post('/api/ingest/MNK', { clientId: 'TATE' })).status).toBe(403);
  });

  it('gives the file in the size or the format asked for', async () => {
    const [path, bytes] = [await vault.put('pictured'), await pictureOf('data', { format: 'tiff', width: 800 })];
    expect((await vault.anyone.get('/api/data/MNK/pictured')).status).toBe(404);
    await ok(putFile(provider, path, 'a.tif', bytes));
    await ok(putFile(provider, path, 'b.txt', 'second'));
    const seen = async (query: string, headers = {}) =>
      sharp((await vault.anyone.get(`/api/data/MNK/pictured?${query}`, headers)).bytes).metadata();
    expect([
      await seen('', accepting('json')),
      await seen('', accepting('jpg')),
      await seen('size=thumbnail'),
      await seen('size=50&format=png'),
    ]).toMatchObject([
      { format: 'tiff', width: 800 },
      { format: 'jpeg', width: 800 },
      { format: 'jpeg', width: 400 },
      { format: 'png', width: 50 },
    ]);
    expect((await vault.anyone.get('/api/data/MNK/pictured?file=b.txt', { range: 'bytes=0-2' })).text).toBe('sec');
  });
});

it('answers a SPARQL query with a redirect to its results', async () => {
  await vault.put('asked', { title: 'Żuraw' });
  await vault.settled();
  const [body, headers] = [
    'SELECT DISTINCT ?o { ?s ?p ?o FILTER (STR(?o) = "Żuraw") }',
    { 'content-type': 'application/sparql-query' },
  ];
  const answer = await fetch(`${vault.url()}/api/sparql`, { method: 'POST', body, headers, redirect: 'manual' });
  const location = answer.headers.get('location') ?? '';
  expect([answer.status, location]).toEqual([303, expect.stringMatching(`^${vault.url()}/api/sparql/[\\w-]+$`)]);
  expect(JSON.parse((await anywhere.get(location, accepting('json'))).text).results.bindings).toMatchObject([
    { o: { value: 'Żuraw' } },
  ]);
  expect((await anywhere.get(location, accepting('xml'))).text).toContain('<literal>Żuraw</literal>');
  expect([
    (await vault.anyone.post('/api/sparql', 'SELECT {', headers)).status,
    (await vault.anyone.get('/api/sparql/unknown')).status,
  ]).toEqual([400, 404]);
});

describe('ingest', () => {
  const partOf = (type: string, format: string, bytes: string | Buffer) => ({
    type,
    format,
    size: Buffer.byteLength(bytes),
    SHA256: sha256Of(bytes),
  });
  const statusOf = (requestId: string) => ok(provider.get(`/api/ingest/MNK/${requestId}`));

  it('keeps side by side the pages that come without names', async () => {
    for (const title of ['Page 1', 'Page 2']) {
      const page = await pictureOf(title, { xmp: titled(title, 'BOOK') });
      await ingest([partOf('data', 'jpg', page)], [page]);
    }
    expect(pluck((await ok(provider.get('/v1/institutions/MNK/objects/BOOK'))).files, 'version')).toEqual([1, 1]);
  });

  async function ingest(contents: object[], parts: (string | Buffer)[], rest = {}) {
    const { requestId, contents: uploads } = await ok(
      provider.post('/api/ingest/MNK', { resourceType: 'image', contents, ...rest }),
    );
    const done = () => provider.post(`/api/ingest/MNK/${requestId}`, { uploadStatus: 'DONE' });
    expect([(await done()).status, (await statusOf(requestId)).processingStatus]).toEqual([409, 'INCOMPLETE']);
    for (const [index, bytes] of parts.entries())
      await ok(clientOf(() => '', provider.key).post(uploads[index].uploadUrl, bytes));
    expect((await done()).status).toBe(202);
    return until(async () => statusOf(requestId).then((status) => status.processingStatus !== 'INPROGRESS' && status));
  }

  it('makes a resource of its data, thumbnail and metadata, and of the same again nothing', async () => {
    const record =
      '<oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/" xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:identifier>I-1</dc:identifier><dc:title>Ingested</dc:title></oai_dc:dc>';
    const parts = [
      await pictureOf('ingest', { format: 'tiff' }),
      await pictureOf('small', { width: 20 }),
      record,
    ] as const;
    const contents = [
      partOf('data', 'TIFF', parts[0]),
      partOf('thumbnail', 'image/jpeg', parts[1]),
      partOf('metadata', 'xml', record),
    ];
    const status = await ingest(contents, [...parts]);
    const { response } = await ok(vault.anyone.get('/api/record/MNK/I-1'));
    expect(status).toMatchObject({ processingStatus: 'SUCCESS', resourceId: response.id });
    expect(response).toMatchObject({
      core: { title: [{ value: 'Ingested' }], type: [{ value: 'image' }] },
      files: [{ name: 'data-1.tif' }, { name: 'thumbnail-1.jpg' }],
    });
    expect((await sharp((await vault.anyone.get('/api/data/MNK/I-1?size=thumbnail')).bytes).metadata()).width).toBe(20);

    await ingest(contents, [...parts], { resourceId: response.id });
    expect((await ok(vault.anyone.get('/api/record/MNK/I-1'))).response.revision).toBe(response.revision);
    expect((await vault.admin.get(`/api/ingest/TATE/${status.requestId}`)).status).toBe(404);
  });

  it('ends in ERROR with every fault, and stores nothing', async () => {
    const status = await ingest([partOf('data', 'pdf', 'declared'), partOf('metadata', 'xml', '<a')], ['sent', '<a'], {
      resourceId: 'I-2',
    });
    expect([status.processingStatus, pluck(status.errors, 'pointer')]).toEqual([
      'ERROR',
      ['/contents/0/size', '/contents/0/SHA256', '/contents/0/format', '/contents/1'],
    ]);
    expect((await vault.admin.get('/api/record/MNK/I-2')).status).toBe(404);
  });

  it('points at what is wrong with a declaration', async () => {
    const contents = [{ type: 'other', format: 'nonsense', size: '1' }];
    expect(pointersOf(await provider.post('/api/ingest/MNK', { contents }))).toEqual([
      '/contents/0/SHA256',
      '/contents/0/format',
      '/contents/0/size',
      '/contents/0/type',
      '/resourceType',
    ]);
  });
});

describe('import', () => {
  const push = (sessionId: string, dataRow: string, changes = {}, client: Client = provider) =>
    client.post('/api/1.0/import', {
      dataType: 'csv',
      dataTypeVersion: '1',
      sessionId,
      signature: certificate.sign(dataRow),
      dataRow,
      ...changes,
    });
  const ended = async (taskId: string) => (
    await vault.importEnded(taskId),
    ok(provider.post('/api/1.0/status', { taskId }))
  );

  it('takes signed records through every status', async () => {
    const sessionId = await openWindow(vault.admin, { dataset: 'Pushed', addresses: ['192.0.2.1', '127.0.0.0/8'] });
    const { taskId } = await ok(push(sessionId, 'id,title\nP-1,Łódź'));
    const status = await ended(taskId);
    expect(status).toMatchObject({ taskId, sessionId, currentStatus: 'DATA_ENRICHED' });
    expect(pluck(status.statusFlow, 'status')).toEqual([
      'DATA_RECEIVED',
      'DATA_VALIDATED',
      'DATA_STORED',
      'DATA_CONVERTED',
      'DATA_ENRICHED',
    ]);
    expect((await ok(vault.anyone.get('/api/record/Pushed/P-1'))).response.core.title).toEqual([{ value: 'Łódź' }]);
    expect((await ended((await ok(push(sessionId, 'id,title\n,No ID'))).taskId)).currentStatus).toBe('ERROR');
  });

  it('takes JSON that was signed in its canonical form, with RSA too', async () => {
    const [rsa, sessionId] = [
      await certify(vault.admin, 'MNK', { keyType: 'rsa' }),
      await openWindow(vault.admin, { dataType: 'MUSEUM' }),
    ];
    const { taskId } = await ok(
      push(sessionId, '', {
        dataType: 'museum',
        dataRow: { title: 'As JSON', id: 'P-2' },
        signature: rsa.sign('{"id":"P-2","title":"As JSON"}'),
      }),
    );
    expect((await ended(taskId)).statusFlow[3].details).toContain('1 created');
  });

  it('refuses what its window does not allow, and writes nothing', async () => {
    const [dataRow, sessionId, closed] = [
      'id,title\nno,No',
      await openWindow(vault.admin),
      await openWindow(vault.admin),
    ];
    const [ofTate, revoked, stranger] = [
      await certify(vault.admin, 'TATE'),
      await certify(vault.admin, 'MNK'),
      await newCertificate('System of MNK'),
    ];
    await ok(vault.admin.delete(`/v1/certificates/${revoked.id}`));
    await ok(vault.admin.delete(`/v1/import-windows/${closed}`));
    const [later, elsewhere, tate] = [
      await openWindow(vault.admin, { from: '2998-01-01' }),
      await openWindow(vault.admin, { addresses: ['192.0.2.0/24'] }),
      await vault.as('integrator', 'TATE'),
    ];
    const before = await vault.eventCount();
    const forwarded = { dataType: 'csv', sessionId: elsewhere, signature: certificate.sign(dataRow), dataRow };
    for (const [answer, status, words] of [
      [push(closed, dataRow), 403, 'was closed'],
      [push(later, dataRow), 403, 'opens at'],
      [provider.post('/api/1.0/import', forwarded, { 'x-forwarded-for': '192.0.2.1' }), 403, 'the address 127.0.0.1'],
      [push(provider.keyId, dataRow), 404, 'no such import window'],
      [push(sessionId, dataRow, {}, tate), 403, 'of MNK'],
      [push(sessionId, dataRow, { dataType: 'lido' }), 422, 'must be "csv"'],
      [push(sessionId, dataRow, { dataRow: `${dataRow}!` }), 403, 'signature'],
      [push(sessionId, dataRow, { signature: 'no base64' }), 403, 'signature'],
      ...[ofTate, revoked, stranger].map(
        ({ sign }) => [push(sessionId, dataRow, { signature: sign(dataRow) }), 403, 'signature'] as const,
      ),
    ] as const)
      expect((await answer).body).toMatchObject({ status, detail: expect.stringContaining(words) });
    expect(await vault.eventCount()).toBe(before);
  });

  it('stops the import under way and the one that waits when the window is closed', async () => {
    const sessionId = await openWindow(vault.admin);
    const rows = Array.from({ length: 60_000 }, (_, index) => `many-${index},x`);
    const tasks = [
      await ok(push(sessionId, `id,title\n${rows.join('\n')}`)),
      await ok(push(sessionId, 'id,title\nwaiting,x')),
    ];
    await ok(vault.admin.delete(`/v1/import-windows/${sessionId}`));
    for (const { taskId } of tasks)
      expect((await ended(taskId)).statusFlow.at(-1)).toMatchObject({
        status: 'ERROR',
        details: expect.stringContaining('window has been closed'),
      });
    for (const localId of ['many-59999', 'waiting'])
      expect((await vault.admin.get(`/api/record/MNK/${localId}`)).status).toBe(404);
  });

  it('points at what is wrong with a window', async () => {
    const window = { institution: 'NOWHERE', until: '2001-01-01', addresses: ['10.0.0.0/33', 'example.org', '::1'] };
    expect(pointersOf(await vault.admin.post('/v1/import-windows', window))).toEqual([
      '/addresses/0',
      '/addresses/1',
      '/dataType',
      '/institution',
      '/until',
    ]);
  });
});
