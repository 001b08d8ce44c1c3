import type { JWTPayload } from 'jose';
import { STAFF_ROLES } from '#libs/access';
import {
  findInstitution,
  hashDiffOf,
  type Login,
  Refusal,
  type Registry,
  type Role,
  ROLES,
  toStorable,
} from '#libs/vault';
import type { ProviderSettings } from './settings.js';

const LONGEST_NAME = 200;

/** Some providers name a claim by a URL, dots and all, and others nest it. */
function textsAt(claims: JWTPayload, path: string): string[] {
  const nested = (): unknown =>
    path
      .split('.')
      .reduce((parent: unknown, name) => (parent as Record<string, unknown> | null | undefined)?.[name], claims);
  return [claims[path] ?? nested()].flat().filter((value) => typeof value === 'string');
}

/** Of several, the first in the order of `ROLES`. */
function roleIn(claims: JWTPayload, { roleClaim = 'roles', roles }: ProviderSettings): Role {
  const values = textsAt(claims, roleClaim);
  const given = roles ? [...values, '*'].map((value) => roles.get(value)) : values;
  const role = ROLES.find((each) => given.includes(each));
  if (!role) throw new Refusal('forbidden', `The token's claim "${roleClaim}" gives you no role in this vault.`);
  return role;
}

/** What the claims of a verified token say of their subject. */
export function loginOf(claims: JWTPayload, settings: ProviderSettings, registry: Registry): Login {
  const { institutionClaim = 'institution' } = settings;
  const { iss = '', sub = '', iat = 0 } = claims;
  const role = roleIn(claims, settings);
  const [code = '', another] = textsAt(claims, institutionClaim);
  const institution = another === undefined ? findInstitution(registry, code)?.code : undefined;
  if (!institution && STAFF_ROLES.includes(role))
    throw new Refusal(
      'forbidden',
      `For the role ${role}, the token's claim "${institutionClaim}" must name one registered institution.`,
    );

  const [name = sub] = ['name', 'preferred_username'].flatMap((claim) => textsAt(claims, claim));
  return {
    login: hashDiffOf([iss, sub]),
    issuedAt: new Date(iat * 1000).toISOString(),
    name: toStorable(name.slice(0, LONGEST_NAME)),
    type: role === 'integrator' || claims.client_id === sub ? 'software' : 'person',
    role,
    institution,
  };
}
