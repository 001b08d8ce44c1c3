import { generateKeyPairSync } from 'node:crypto';
import type { RequestListener } from 'node:http';
import { afterThisTest } from './scratch.js';
import { startService } from './services.js';

export const AUDIENCE = 'https://vault.test/api';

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
  const provider = new Provider(issuer, {
    jwks: { keys: [{ ...privateKey.export({ format: 'jwk' }), kid: 'one' }] },
    clients: ['one', 'two', 'three'].map((id) => ({
      client_id: id,
      client_secret: 'secret',
      grant_types: ['client_credentials'],
      redirect_uris: [],
      response_types: [],
    })),
    ttl: { ClientCredentials: 600 },
    extraTokenClaims: () => extraClaims,
    features: {
      devInteractions: { enabled: false },
      clientCredentials: { enabled: true },
      resourceIndicators: {
        getResourceServerInfo: (_: unknown, audience: string) => ({ scope: '', audience, accessTokenFormat: 'jwt' }),
      },
    },
  });
  const serve = provider.callback();
  listener = serve;

  return {
    settings: { issuer, audience: AUDIENCE },
    privateKey,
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
