import { isInForce, isSecret, keyOfSecret, type Viewer } from '#libs/access';
import type { IdentityProvider } from '#libs/logins';
import type { Sessions } from '#libs/sessions';
import type { Vault } from '#libs/streams';
import { type Certificate, Refusal, type Registry } from '#libs/vault';
import type { Credentials } from './credentials.js';
import type { RateLimits } from './rate-limits.js';

/** Who is asking, and the registry as it stood when they asked. */
export interface Visitor {
  readonly viewer: Viewer;
  readonly registry: Registry;
  readonly credentials: Credentials;
  /** For a request that lasts: asks again, so that a revoked key or a new format takes effect. */
  readonly refreshed: () => Promise<Visitor>;
}

/** Tells from credentials who is asking. */
export class Gate {
  constructor(
    private readonly vault: Vault,
    readonly limits: RateLimits,
    private readonly sessions: Sessions,
    readonly provider?: IdentityProvider,
  ) {}

  /** Whoever is refused counts as anonymous. So does a contributor who only browses, for a page may have many pictures. */
  async admit(credentials: Credentials, isReading: boolean): Promise<Visitor> {
    const visitor = await this.identify(credentials).catch(async (error: unknown) => {
      if (error instanceof Refusal) await this.limits.charge(undefined, credentials.address);
      throw error;
    });
    const isBrowsing = isReading && !credentials.bearer && visitor.viewer?.role === 'contributor';
    await this.limits.charge(isBrowsing ? undefined : visitor.viewer, credentials.address);
    return visitor;
  }

  /** A certificate alone stands for its own agent. Beside a key or a token, it must be of that agent's institution. */
  private async identify(credentials: Credentials): Promise<Visitor> {
    const { bearer, session, certificate: shown } = credentials;
    const known = await this.vault.registry();
    const certificate = shown && registeredAs(shown, known);
    const { viewer, registry } = bearer
      ? await this.bearerOf(bearer, known)
      : {
          viewer: (await this.holderOf(session, known)) ?? (certificate && known.agents.get(certificate.agent)),
          registry: known,
        };
    if (certificate && viewer?.institution && viewer.institution !== certificate.institution)
      throw new Refusal(
        'forbidden',
        `Your certificate is one of ${certificate.institution}, and your key one of ${viewer.institution}.`,
      );
    return { viewer, registry, credentials, refreshed: () => this.identify(credentials) };
  }

  private async bearerOf(bearer: string, registry: Registry): Promise<Pick<Visitor, 'viewer' | 'registry'>> {
    return this.provider && !isSecret(bearer)
      ? this.provider.admit(await this.provider.claimsOf(bearer), registry)
      : { viewer: registry.agents.get(keyOfSecret(registry, bearer).agent), registry };
  }

  /** A session that has ended leaves its holder one of the public. It ends with the key that opened it. */
  private async holderOf(session: string | undefined, { agents, keys }: Registry): Promise<Viewer> {
    const holder = session ? await this.sessions.holderOf(session) : undefined;
    return holder && (!holder.key || isInForce(keys.get(holder.key))) ? agents.get(holder.agent) : undefined;
  }
}

function registeredAs(
  { fingerprint, from, until }: NonNullable<Credentials['certificate']>,
  { certificates }: Registry,
): Certificate {
  const certificate = certificates.get(fingerprint);
  if (!certificate || certificate.revoked)
    throw new Refusal('unauthenticated', 'This client certificate is unknown or has been revoked.');
  if (Date.now() < from || Date.now() > until)
    throw new Refusal('unauthenticated', 'This client certificate has expired, or is not valid yet.');
  return certificate;
}
