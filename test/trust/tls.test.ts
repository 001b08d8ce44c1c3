import { writeFile } from 'node:fs/promises';
import { Agent, request } from 'node:https';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { expect, it } from 'vitest';
import { certify, newCertificate } from '#test/certificates';
import { hvault, serve } from '#test/cli';
import { ok, pointersOf } from '#test/http';
import { afterThisTest, newDatabase, newFolder } from '#test/scratch';
import { sharedVault } from '#test/vault';

const vault = sharedVault();

/** It keeps its connection open. */
function tlsClientOf(url: string, ca: string, own: { cert?: string; key?: string } = {}) {
  const agent = new Agent({ ca, cert: own.cert, key: own.key, keepAlive: true });
  afterThisTest(async () => agent.destroy());
  return (method: string, path: string, headers = {}) =>
    new Promise<{ status?: number; body: unknown }>((resolve, reject) =>
      request(
        url + path,
        { method, agent, headers },
        (answer) => void json(answer).then((body) => resolve({ status: answer.statusCode, body })),
      )
        .on('error', reject)
        .end(method === 'PUT' ? '{"core":{}}' : undefined),
    );
}

it('lets a registered certificate act for its institution until it is revoked', async () => {
  const server = await newCertificate('vault');
  const { url } = await vault.another({
    role: 'api',
    tls: { certificate: server.cert, key: server.key, asksForCertificates: true },
  });
  const [ofMnk, ofTate] = [await certify(vault.admin, 'MNK'), await vault.as('integrator', 'TATE')];
  const [mnk, nobody, stranger] = [ofMnk, {}, await newCertificate('System of MNK')].map((own) =>
    tlsClientOf(url, server.cert, own),
  );
  const put = async (client: typeof mnk, code = 'MNK', headers = {}) =>
    (await client?.('PUT', `/v1/institutions/${code}/objects/1`, headers))?.status;

  expect([await put(mnk), await put(mnk, 'TATE'), await put(nobody), await put(stranger)]).toEqual([
    201, 403, 401, 401,
  ]);
  expect((await vault.events()).at(-1)?.agent).toBe(ofMnk.agent);
  const asTate = { authorization: `Bearer ${ofTate.key}` };
  expect([await put(nobody, 'TATE', asTate), await put(mnk, 'TATE', asTate)]).toEqual([201, 403]);
  expect([
    await put(mnk, 'MNK', { origin: 'https://other.test' }),
    await put(mnk, 'MNK', { 'sec-fetch-site': 'cross-site' }),
    await put(mnk, 'MNK', { origin: url }),
  ]).toEqual([401, 401, 200]);

  await ok(vault.admin.delete(`/v1/certificates/${ofMnk.id}`));
  expect(await put(mnk)).toBe(401);
  expect((await vault.admin.post('/v1/certificates', { institution: 'MNK', certificate: ofMnk.cert })).status).toBe(
    409,
  );

  const early = await certify(vault.admin, 'MNK', {
    notBeforeDate: new Date('2040-01-01'),
    notAfterDate: new Date('2041-01-01'),
  });
  expect(await put(tlsClientOf(url, server.cert, early))).toBe(401);
});

it('registers nothing but a current certificate, and never its key', async () => {
  const { cert, key } = await newCertificate('a');
  const expired = await newCertificate('b', {
    notBeforeDate: new Date('2001-01-01'),
    notAfterDate: new Date('2002-01-01'),
  });
  for (const certificate of ['words', cert + key, expired.cert])
    expect(pointersOf(await vault.admin.post('/v1/certificates', { institution: 'MNK', certificate }))).toEqual([
      '/certificate',
    ]);
  const { agent } = await vault.as('integrator', 'TATE');
  expect(
    pointersOf(await vault.admin.post('/v1/certificates', { institution: 'MNK', certificate: cert, agent })),
  ).toEqual(['/agent']);
});

it('serves TLS by its settings, and the commands on its folder reach it', async () => {
  const [folder, { cert, key }] = [await newFolder(), await newCertificate('vault.test', { extensions: [] })];
  const env = {
    HVAULT_DATA: join(folder, 'data'),
    HVAULT_DATABASE_URL: await newDatabase(),
    HVAULT_TLS_CERT: join(folder, 'cert.pem'),
    HVAULT_TLS_KEY: join(folder, 'key.pem'),
  };
  await writeFile(env.HVAULT_TLS_CERT, cert);
  await writeFile(env.HVAULT_TLS_KEY, (await newCertificate('other')).key);
  expect(await hvault(['serve'], { env })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('a certificate and its unencrypted key'),
  });

  await writeFile(env.HVAULT_TLS_KEY, key);
  expect((await serve([], { env })).url).toMatch(/^https:/);
  expect(await hvault(['status'], { env })).toMatchObject({ code: 0, stdout: expect.stringContaining('search') });
});
