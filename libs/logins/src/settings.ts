import { type Role, ROLES } from '#libs/vault';

/** The vault as a client of the provider, for signing in to the portal. */
export interface ClientSettings {
  readonly id: string;
  readonly secret?: string;
  readonly scope?: string;
}

export interface ProviderSettings {
  readonly issuer: string;
  /** What a bearer token must be meant for. Without it, none is accepted. */
  readonly audience?: string;
  readonly client?: ClientSettings;
  /** The name of a claim, or a path with dots. */
  readonly roleClaim?: string;
  readonly institutionClaim?: string;
  /** The role that each value of the claim gives; `*` stands for everyone. By default a value must be a role's name. */
  readonly roles?: ReadonlyMap<string, Role>;
}

/** Takes pairs such as `staff=curator,*=contributor`. */
export function readRoleMap(text: string): Map<string, Role> {
  const pairs = text.split(',').map((pair): [string, Role] => {
    const [, value, name] = /^\s*(.+?)\s*=\s*(\w+)\s*$/.exec(pair) ?? [];
    const role = ROLES.find((known) => known === name);
    if (!value || !role)
      throw new Error(`must be pairs such as staff=curator,*=contributor, with the roles ${ROLES.join(', ')}`);
    return [value, role];
  });
  return new Map(pairs);
}

/** Whoever could change the provider's keys on their way could be anyone. */
export function isSafeToAsk(url: string): boolean {
  return (
    URL.canParse(url) && /^(https:\/\/|http:\/\/(localhost|127\.0\.0\.1|\[::1\])(:\d+)?\/)/.test(new URL(url).href)
  );
}

export function readIssuer(text: string): string {
  if (!isSafeToAsk(text)) throw new Error('must be an https URL, or an http URL on this machine');
  return text;
}
