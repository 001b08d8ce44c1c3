import { randomUUID } from 'node:crypto';
import { createRemoteJWKSet, errors, type JWTPayload, jwtVerify, type JWTVerifyGetKey } from 'jose';
import { messageOf } from '#libs/errors';
import { call } from '#libs/outside';
import type { Vault } from '#libs/streams';
import { admitLogin, type Agent, agentOfLogin, Refusal, type Registry, SYSTEM_AGENT } from '#libs/vault';
import { loginOf } from './claims.js';
import { CodeFlow } from './code-flow.js';
import { isSafeToAsk, type ProviderSettings } from './settings.js';

const CLOCK_TOLERANCE_S = 30;

/** An OpenID Connect provider whose tokens the vault accepts. It is first asked for its keys when a token comes. */
export class IdentityProvider {
  /** If people can sign in to the portal there. */
  readonly codeFlow?: CodeFlow;
  private keys?: Promise<JWTVerifyGetKey>;

  constructor(
    private readonly vault: Vault,
    private readonly settings: ProviderSettings,
    private readonly warn: (message: string) => void,
  ) {
    this.codeFlow = settings.client && new CodeFlow(settings.issuer, settings.client, warn);
  }

  /** Someone who is new, or whose role has changed, is recorded first. */
  async admit(claims: JWTPayload, registry: Registry): Promise<{ viewer: Agent | undefined; registry: Registry }> {
    const login = loginOf(claims, this.settings, registry);
    const decide = (now: Registry): ReturnType<typeof admitLogin> => admitLogin(now, login, randomUUID());
    const state =
      decide(registry).length > 0
        ? (await this.vault.changeRegistry({ agent: SYSTEM_AGENT, source: 'system' }, decide)).state
        : registry;
    return { viewer: agentOfLogin(state, login.login), registry: state };
  }

  async claimsOf(token: string): Promise<JWTPayload> {
    const { issuer, audience } = this.settings;
    if (!audience) throw new Refusal('unauthenticated', 'This is no key of the vault, which accepts no tokens.');
    const checks = { issuer, audience, requiredClaims: ['sub', 'exp', 'iat'], clockTolerance: CLOCK_TOLERANCE_S };
    const keyFor: JWTVerifyGetKey = (header, signed) => this.keyFor(header, signed);
    try {
      return (await jwtVerify(token, keyFor, checks)).payload;
    } catch (error) {
      if (error instanceof Refusal) throw error;
      throw new Refusal('unauthenticated', `This token is not accepted: ${messageOf(error)}.`);
    }
  }

  /** A provider that is away says nothing about the token. */
  private async keyFor(...token: Parameters<JWTVerifyGetKey>): Promise<Awaited<ReturnType<JWTVerifyGetKey>>> {
    try {
      return await (
        await (this.keys ??= this.discover())
      )(...token);
    } catch (error) {
      if (
        error instanceof errors.JWKSNoMatchingKey ||
        error instanceof errors.JWKSMultipleMatchingKeys ||
        error instanceof errors.JOSENotSupported
      )
        throw error;
      this.keys = undefined;
      this.warn(`The identity provider at ${this.settings.issuer} gives no keys: ${messageOf(error)}.`);
      throw new Refusal('unavailable', 'The identity provider is not available. Try again.');
    }
  }

  private async discover(): Promise<JWTVerifyGetKey> {
    const { issuer } = this.settings;
    const url = new URL(`${issuer.replace(/\/$/, '')}/.well-known/openid-configuration`);
    const { status, body } = await call({ url, seconds: 10, mostBytes: 2 ** 20 });
    if (status !== 200) throw new Error(`${url.href} answers with the status ${status}`);
    const { issuer: named, jwks_uri: keys = '' } = JSON.parse(body.toString()) as {
      issuer?: string;
      jwks_uri?: string;
    };
    if (named !== issuer) throw new Error(`it calls itself ${named}, and HVAULT_OIDC_ISSUER must be exactly that`);
    if (!isSafeToAsk(keys)) throw new Error('its jwks_uri is no https URL');
    return createRemoteJWKSet(new URL(keys));
  }
}
