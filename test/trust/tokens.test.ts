import { generateKeyPairSync } from 'node:crypto';
import { decodeJwt, SignJWT, UnsecuredJWT } from 'jose';
import { expect, it } from 'vitest';
import { readRoleMap } from '#libs/logins';
import { clientOf, ok, pointersOf } from '#test/http';
import { startProvider } from '#test/identity';
import { sharedVault, until } from '#test/vault';

const vault = sharedVault();

async function withProvider(settings = {}) {
  const provider = await startProvider();
  const { url } = await vault.another({ role: 'api', identityProvider: { ...provider.settings, ...settings } });
  const holding = (token: string) => clientOf(() => url, token);
  return {
    ...provider,
    holding,
    as: async (client: string, claims: object) => holding(await provider.tokenOf(client, claims)),
  };
}

it('makes one agent of a subject, whose role follows its newest token', async () => {
  const provider = await withProvider();
  const first = await provider.as('one', { roles: ['unknown', 'curator'], institution: 'mnk', name: 'Registrar' });
  const put = (code: string) => first.put(`/v1/institutions/${code}/objects/by-token`, { core: {} });
  const answers = await Promise.all([put('MNK'), put('TATE'), put('TATE')]);
  expect(answers.map(({ status }) => status)).toEqual([201, 403, 403]);
  const agents = async () =>
    (await ok(vault.admin.get('/v1/agents'))).items.filter(({ name }: { name: string }) => name === 'Registrar');
  const [{ id }] = await agents();
  expect((await vault.events()).find(({ type }) => type === 'ObjectRegistered')?.agent).toBe(id);

  await until(() => Date.now() / 1000 >= Number(decodeJwt(first.key ?? '').iat) + 1);
  expect((await (await provider.as('one', { roles: 'archivist' })).get('/v1/keys')).status).toBe(200);
  expect(await agents()).toMatchObject([{ id, role: 'archivist' }]);
  expect((await put('MNK')).body).toMatchObject({ status: 401, detail: expect.stringContaining('newer token') });
  expect((await provider.holding(vault.admin.key ?? '').get('/v1/keys')).status).toBe(200);
});

it("maps the provider's own groups to roles", async () => {
  const provider = await withProvider({
    roleClaim: 'realm.groups',
    institutionClaim: 'https://x.test/org',
    roles: readRoleMap('keepers=archivist, staff=curator'),
  });
  const statusOf = async (client: string, claims: object) =>
    (await (await provider.as(client, claims)).get('/v1/imports')).status;
  expect(await statusOf('one', { realm: { groups: ['keepers'] } })).toBe(200);
  expect(await statusOf('two', { realm: { groups: ['staff'] }, 'https://x.test/org': 'TATE' })).toBe(200);
  for (const claims of [
    { realm: { groups: ['admin'] } },
    { roles: 'admin' },
    { realm: { groups: ['staff'] }, 'https://x.test/org': 'NOWHERE' },
  ])
    expect(await statusOf('three', claims)).toBe(403);
});

it('refuses a token that is forged, stale or meant for others, and waits for a provider that is away', async () => {
  const provider = await withProvider();
  const good = await provider.tokenOf('one', { roles: 'archivist' });
  provider.setUp(false);
  expect((await provider.holding(good).get('/v1/keys')).status).toBe(503);
  provider.setUp(true);

  const claims = decodeJwt(good);
  const signed = (changes: object, key = provider.privateKey) =>
    new SignJWT({ ...claims, ...changes }).setProtectedHeader({ alg: 'RS256', kid: 'one' }).sign(key);
  const bad = [
    await provider.tokenOf('one', { roles: 'admin' }, 'https://other.test/'),
    await signed({ exp: Number(claims.iat) - 600 }),
    await signed({ exp: undefined }),
    await signed({ iss: 'https://other.test' }),
    await signed({}, generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey),
    await new SignJWT(claims).setProtectedHeader({ alg: 'HS256' }).sign(Buffer.from('secret')),
    new UnsecuredJWT(claims).encode(),
    'words',
  ];
  for (const [index, token] of bad.entries())
    expect((await provider.holding(token).get('/v1/search')).status, String(index)).toBe(401);
  for (const token of [good, await signed({})])
    expect((await provider.holding(token).get('/v1/keys')).status).toBe(200);
  expect((await clientOf(vault.url, good).get('/v1/keys')).status).toBe(401);
});

it('lets a key expire', async () => {
  const issue = (expiresAt: string) => vault.admin.post('/v1/keys', { name: 'Brief', role: 'archivist', expiresAt });
  for (const time of ['2001-01-01', 'tomorrow']) expect(pointersOf(await issue(time))).toEqual(['/expiresAt']);
  const lasting = await ok(issue('2999-01-01'));
  expect([lasting.expiresAt, (await clientOf(vault.url, lasting.key).get('/v1/keys')).status]).toEqual([
    '2999-01-01T23:59:59.999Z',
    200,
  ]);

  const { key } = await until(async () =>
    issue(new Date(Date.now() + 1000).toISOString()).then(({ body }) => body.key && body),
  );
  const refused = await until(async () =>
    clientOf(vault.url, key)
      .get('/v1/keys')
      .then((answer) => answer.status !== 200 && answer),
  );
  expect(refused.body).toMatchObject({ status: 401, detail: expect.stringContaining('expired') });
});
