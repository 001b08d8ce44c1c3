import { expect, it } from 'vitest';
import { clientOf, ok, pointersOf } from '#test/http';
import { note, NOTE_SCHEMA, sharedVault } from '#test/vault';

const vault = sharedVault((opened) => opened.addFormat('note', NOTE_SCHEMA));

it.each([
  // role, institution, then: describe, annotate, revise another's, withdraw, import, administer, audit
  ['admin', undefined, [200, 'active', 200, 200, 202, 202, 200]],
  ['archivist', undefined, [403, 403, 403, 403, 403, 403, 200]],
  ['curator', 'MNK', [200, 'active', 200, 200, 202, 403, 403]],
  ['curator', 'TATE', [403, 'pending', 403, 403, 403, 403, 403]],
  ['integrator', 'MNK', [200, 'active', 403, 200, 202, 403, 403]],
  ['integrator', 'TATE', [403, 'pending', 403, 403, 403, 403, 403]],
  ['contributor', 'MNK', [403, 'pending', 403, 403, 403, 403, 403]],
  ['nobody', undefined, [401, 401, 401, 401, 401, 401, 401]],
])('gives %s of %s its rights over an object of MNK', async (role, institution, expected) => {
  const client = role === 'nobody' ? vault.anyone : await vault.as(role, institution);
  const localId = `${role}-${institution}`;
  const path = await vault.put(localId);
  const others = await ok(vault.admin.post(`${path}/annotations`, note('first')));

  expect([
    (await client.put(`/v1/institutions/MNK/objects/${localId}`, { core: { title: 'New' } })).status,
    (await client.post(`${path}/annotations`, note('mine'))).body.status,
    (await client.put(`${path}/annotations/${others.id}`, { body: { text: 'changed' } })).status,
    (await client.delete(path)).status,
    (await client.post('/v1/imports?institution=MNK', 'id,title\nimported,x')).status,
    (await client.post('/v1/projections/premis/replay')).status,
    (await client.get('/v1/premis/events')).status,
  ]).toEqual(expected);
});

it('leaves institutions, keys, formats and pausing to admins', async () => {
  const curator = await vault.as('curator', 'MNK');
  for (const path of ['/v1/institutions', '/v1/keys', '/v1/formats', '/v1/projections/search/pause']) {
    expect((await curator.post(path, {})).status, path).toBe(403);
  }
  expect((await curator.delete(`/v1/keys/${curator.keyId}`)).status).toBe(403);
});

it('gives an agent a further key, and shuts out a revoked one at once', async () => {
  const first = await vault.as('archivist');
  const issued = await ok(vault.admin.post('/v1/keys', { agent: first.agent }));
  expect(issued.agent).toBe(first.agent);

  await ok(vault.admin.delete(`/v1/keys/${first.keyId}`));
  const refused = await first.get('/v1/search');
  expect([refused.status, refused.headers.get('www-authenticate')]).toEqual([401, 'Bearer']);
  expect((await clientOf(vault.url, issued.key).get('/v1/keys')).status).toBe(200);
});

it('stores no key, and shows not even the hash of one', async () => {
  const { key = '' } = await vault.as('contributor');
  expect(JSON.stringify(await vault.sql('select * from hvault.events'))).not.toContain(key);
  expect((await vault.admin.get('/v1/events?limit=1000')).text).not.toContain('secretHash');
});

it.each([
  [{}, ['/name', '/role']],
  [{ name: 'A', role: 'king' }, ['/role']],
  [{ name: 'A', role: 'integrator' }, ['/institution']],
  [{ name: '', role: 'curator', institution: 'NOWHERE' }, ['/institution', '/name']],
  [{ agent: '00000000-0000-4000-8000-000000000000', role: 'admin' }, ['/agent', '/role']],
])('refuses a key for %j', async (request, pointers) => {
  expect(pointersOf(await vault.admin.post('/v1/keys', request))).toEqual(pointers);
});

it('keeps a code for its institution', async () => {
  expect((await vault.admin.post('/v1/institutions', { code: 'PL-WaBN', name: 'Library' })).status).toBe(201);
  expect((await vault.admin.post('/v1/institutions', { code: 'pl-wabn', name: 'Another' })).status).toBe(409);
  expect((await vault.admin.post('/v1/institutions/PL-WaBN/datasets', { name: 'Maps' })).status).toBe(201);
  expect((await ok(vault.anyone.get('/v1/institutions'))).items.at(-1)).toEqual({
    code: 'PL-WaBN',
    name: 'Library',
    datasets: ['PL-WaBN', 'Maps'],
  });
});
