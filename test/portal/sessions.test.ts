import { expect, it } from 'vitest';
import { hvault } from '#test/cli';
import { visitorOf } from '#test/forms';
import { ok } from '#test/http';
import { startProvider } from '#test/identity';
import { sharedVault } from '#test/vault';

const vault = sharedVault();

async function signedIn(key = vault.admin.key) {
  const visitor = visitorOf(vault.url);
  await visitor.signIn(key);
  return visitor;
}

it('keeps a session in a cookie that no script can read, and that is not the key', async () => {
  const visitor = visitorOf(vault.url);
  expect(await visitor.signIn('hv_wrong')).toMatchObject({
    status: 401,
    text: expect.stringContaining('unknown'),
    html: expect.not.stringContaining('hv_wrong'),
  });
  const cookie = (await visitor.signIn(vault.admin.key)).headers.get('set-cookie');
  expect(cookie).toMatch(/^hv_session=[\w-]{43}; Max-Age=43200; Path=\/; HttpOnly; SameSite=Lax$/);
  expect(JSON.stringify(await vault.sql('select * from hv_sessions.tokens'))).not.toContain(
    visitor.cookies.get('hv_session'),
  );

  const { status, headers } = await visitor.get('/console/keys');
  expect([status, headers.get('cache-control')]).toEqual([200, 'private, no-cache']);
  expect(headers.get('content-security-policy')).toMatch(/^default-src 'none'; script-src 'self'; style-src 'self';/);
  expect((await visitor.get(`${(await vault.another({ role: 'api' })).url}/console/keys`)).status).toBe(200);
  expect([(await visitor.get('/v1/keys')).status, (await visitor.post('/v1/fixity', {})).status]).toEqual([401, 401]);
});

it('ends a session at sign-out, with its key, and with its time', async () => {
  const curator = await vault.as('curator', 'MNK');
  const [leaving, revoked, late] = [await signedIn(), await signedIn(curator.key), await signedIn()];
  const stolen = { headers: { cookie: `hv_session=${leaving.cookies.get('hv_session')}` } };
  await leaving.submit(await leaving.get('/console'), '/sign-out');
  expect((await leaving.get('/console', stolen)).status).toBe(401);

  expect((await revoked.get('/console')).status).toBe(200);
  await ok(vault.admin.delete(`/v1/keys/${curator.keyId}`));
  expect([(await revoked.get('/console')).status, (await revoked.get('/search')).status]).toEqual([401, 200]);
  await vault.sql(`update hv_sessions.tokens set expires_at = now() - interval '1 second'`);
  expect((await late.get('/console')).status).toBe(401);
});

it('takes no form from another site or another session', async () => {
  const [visitor, other] = [await signedIn(), await signedIn()];
  const tokenOf = async (who: typeof visitor) =>
    (await who.get('/console')).forms.find(({ action }) => action === '/sign-out')?.fields.formToken ?? '';
  const [formToken, fields] = [await tokenOf(visitor), { code: 'FORGED', name: 'Forged' }];
  const forged = [
    visitor.post('/console/institutions', fields),
    visitor.post('/console/institutions', { ...fields, formToken: await tokenOf(other) }),
    visitor.post('/console/institutions', { ...fields, formToken }, { origin: 'https://elsewhere.test' }),
    visitor.post('/console/institutions', { ...fields, formToken }, { 'sec-fetch-site': 'same-site' }),
    visitorOf(vault.url).post('/sign-in', { key: vault.admin.key ?? '' }, { origin: 'null' }),
  ];
  expect((await Promise.all(forged)).map(({ status }) => status)).toEqual([403, 403, 403, 403, 403]);
  expect((await vault.anyone.get('/v1/institutions/FORGED')).status).toBe(404);
  expect((await visitor.post('/console/institutions', { ...fields, formToken })).status).toBe(303);
});

it.each([
  ['/search?q=a', '/search?q=a'],
  ['//elsewhere.test', '/'],
  ['/\\elsewhere.test', '/'],
  ['/.//elsewhere.test', '/'],
  ['https://elsewhere.test/', '/'],
])('goes on from %s to %s', async (next, location) => {
  const visitor = visitorOf(vault.url);
  expect((await visitor.post('/sign-in', { key: vault.admin.key ?? '', next })).location).toBe(location);
  expect((await visitor.get(`/preferences?theme=dark&next=${encodeURIComponent(next)}`)).location).toBe(location);
});

it('signs in once by the link that the command prints', async () => {
  const link = (await hvault(['sign-in', '--data', vault.dataFolder])).stdout.trim();
  const [first, second] = [visitorOf(vault.url), visitorOf(vault.url)];
  expect((await second.get('/console', { headers: { cookie: `hv_session=${link.split('=')[1]}` } })).status).toBe(401);
  expect((await first.get((await first.get(link)).location)).text).toContain('Signed in as Administrator');
  expect(await second.get(link)).toMatchObject({ status: 401, text: expect.stringContaining('has been used') });
});

it('signs in through an OpenID provider, with the role that it gives', async () => {
  const provider = await startProvider();
  const { url } = await vault.another({
    role: 'api',
    identityProvider: { issuer: provider.settings.issuer, client: provider.portalClient },
  });
  const returnOf = async (visitor: ReturnType<typeof visitorOf>, claims: object) =>
    provider.signIn((await visitor.get('/sign-in/provider?next=/console/imports')).location, claims);
  const [curator, stranger] = [visitorOf(() => url), visitorOf(() => url)];
  expect((await curator.get('/sign-in')).text).toContain('Sign in with your organisation');

  const back = await returnOf(curator, { name: 'A curator', roles: ['curator'], institution: 'MNK' });
  await stranger.get('/sign-in/provider');
  expect((await stranger.get(back)).status).toBe(401);
  expect((await curator.get(back)).location).toBe('/console/imports');
  expect((await curator.get('/console')).text).toContain('Signed in as A curator (MNK)');
  expect((await curator.get('/console/keys')).status).toBe(403);

  expect(await stranger.get(await returnOf(stranger, { roles: ['guest'] }))).toMatchObject({
    status: 403,
    text: expect.stringContaining('no role'),
  });
  expect((await stranger.get('/console')).status).toBe(401);
});
