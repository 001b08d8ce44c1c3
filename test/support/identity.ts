import assert from 'node:assert';
import { generateKeyPairSync, randomUUID } from 'node:crypto';
import type { RequestListener } from 'node:http';
import { visitorOf } from './forms.js';
import { afterThisTest } from './scratch.js';
import { startService } from './services.js';

const AUDIENCE = 'https://vault.test/api';

/** A real OpenID provider on loopback. A client's tokens carry the claims that it was last given. */
export async function startProvider(cleanUp = afterThisTest) {
  const { default: Provider } = await import('oidc-provider');
  let listener: RequestListener | undefined;
  const { url: issuer } = await startService(
    (request, response) => (listener ? listener(request, response) : response.destroy()),
    cleanUp,
  );
  const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  let extraClaims = {};
  const portalClient = { id: 'portal', secret: 'secret' };
  const provider = new Provider(issuer, {
    claims: { profile: ['name', 'roles', 'institution'] },
    findAccount: (_: unknown, sub: string) => ({ accountId: sub, claims: () => ({ sub, ...extraClaims }) }),
    jwks: { keys: [{ ...privateKey.export({ format: 'jwk' }), kid: 'one' }] },
    // A native client may come back to any port of loopback.
    clients: [
      {
        client_id: portalClient.id,
        client_secret: portalClient.secret,
        application_type: 'native',
        redirect_uris: ['http://127.0.0.1/sign-in/return'],
      },
      ...['one', 'two', 'three'].map((id) => ({
        client_id: id,
        client_secret: 'secret',
        grant_types: ['client_credentials'],
        redirect_uris: [],
        response_types: [],
      })),
    ],
    ttl: Object.fromEntries(
      ['ClientCredentials', 'AccessToken', 'Grant', 'IdToken', 'Interaction', 'Session'].map((kind) => [kind, 600]),
    ),
    extraTokenClaims: () => extraClaims,
    features: {
      devInteractions: { enabled: false },
      clientCredentials: { enabled: true },
      resourceIndicators: {
        getResourceServerInfo: (_: unknown, audience: string) => ({ scope: '', audience, accessTokenFormat: 'jwt' }),
      },
    },
  });
  const ownRoutes = provider.callback();
  /** Whoever comes to its sign-in page is let in. */
  const letIn = async (...exchange: Parameters<RequestListener>) => {
    const accountId = randomUUID();
    const grant = new provider.Grant({ accountId, clientId: portalClient.id });
    grant.addOIDCScope('openid profile');
    await provider.interactionFinished(...exchange, { login: { accountId }, consent: { grantId: await grant.save() } });
  };
  const serve: RequestListener = (request, response) =>
    void (request.url?.startsWith('/interaction/') ? letIn : ownRoutes)(request, response);
  listener = serve;

  return {
    settings: { issuer, audience: AUDIENCE },
    privateKey,
    portalClient,
    /** Takes a person with these claims through the provider, and gives the address that it sends them back to. */
    async signIn(url: string, claims: object) {
      extraClaims = claims;
      const person = visitorOf(() => issuer);
      while (!url.includes('/sign-in/return?'))
        url = (await person.get(url)).location || assert.fail(`${url} leads nowhere`);
      return url;
    },
    setUp: (isUp: boolean) => void (listener = isUp ? serve : undefined),
    async tokenOf(client: string, claims: object, resource = AUDIENCE) {
      extraClaims = claims;
      const body = new URLSearchParams({ grant_type: 'client_credentials', resource });
      const answer = await fetch(`${issuer}/token`, {
        method: 'POST',
        body,
        headers: { authorization: `Basic ${btoa(`${client}:secret`)}` },
      });
      return ((await answer.json()) as { access_token: string }).access_token;
    },
  };
}
