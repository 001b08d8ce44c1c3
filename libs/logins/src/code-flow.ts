import type { JWTPayload } from 'jose';
import type { Configuration } from 'openid-client';
import { messageOf } from '#libs/errors';
import { Refusal } from '#libs/vault';
import type { ClientSettings } from './settings.js';

/** What the browser must keep between leaving for the provider and coming back. */
export interface Attempt {
  readonly state: string;
  readonly nonce: string;
  readonly verifier: string;
}

/** Signs a person in at the provider: the authorization code flow, with PKCE. */
export class CodeFlow {
  constructor(
    private readonly issuer: string,
    private readonly client: ClientSettings,
    private readonly warn: (message: string) => void,
  ) {}

  async begin(returnUrl: string): Promise<{ url: string; attempt: Attempt }> {
    const oidc = await import('openid-client');
    const attempt = { state: oidc.randomState(), nonce: oidc.randomNonce(), verifier: oidc.randomPKCECodeVerifier() };
    const url = oidc.buildAuthorizationUrl(await this.discover(), {
      redirect_uri: returnUrl,
      scope: this.client.scope ?? 'openid profile',
      state: attempt.state,
      nonce: attempt.nonce,
      code_challenge: await oidc.calculatePKCECodeChallenge(attempt.verifier),
      code_challenge_method: 'S256',
    });
    return { url: url.href, attempt };
  }

  /** Providers put roles in the ID token or in the user's info, so both count. */
  async claimsAt(returnedTo: URL, { state, nonce, verifier }: Attempt): Promise<JWTPayload> {
    const [oidc, configuration] = [await import('openid-client'), await this.discover()];
    try {
      const checks = { expectedState: state, expectedNonce: nonce, pkceCodeVerifier: verifier };
      const tokens = await oidc.authorizationCodeGrant(configuration, returnedTo, checks);
      const claims = tokens.claims();
      const hasInfo = !!configuration.serverMetadata().userinfo_endpoint;
      return {
        ...(hasInfo && (await oidc.fetchUserInfo(configuration, tokens.access_token, claims?.sub ?? ''))),
        ...claims,
      };
    } catch (error) {
      const isRefusal = error instanceof oidc.AuthorizationResponseError || error instanceof oidc.ResponseBodyError;
      const why = isRefusal ? error.error : messageOf(error);
      throw new Refusal('unauthenticated', `The identity provider has not signed you in (${why}).`);
    }
  }

  private async discover(): Promise<Configuration> {
    const oidc = await import('openid-client');
    const [issuer, { id, secret }] = [new URL(this.issuer), this.client];
    // The settings allow plain HTTP only on this machine.
    const options = { timeout: 10, execute: issuer.protocol === 'http:' ? [oidc.allowInsecureRequests] : [] };
    const authentication = secret ? oidc.ClientSecretBasic(secret) : oidc.None();
    return oidc.discovery(issuer, id, undefined, authentication, options).catch((error: unknown) => {
      this.warn(`The identity provider at ${this.issuer} does not describe itself: ${messageOf(error)}.`);
      throw new Refusal('unavailable', 'The identity provider is not available. Try again.');
    });
  }
}
