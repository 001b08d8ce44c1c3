import { Refusal, type Registry, type Scheme, schemeOf } from '#libs/vault';

/** In a path, it stands for all the vault's own vocabularies. No vocabulary can have this name. */
export const ALL = '_';

export function activeSchemeOf(registry: Registry, name: string): Scheme {
  const scheme = schemeOf(registry, name);
  if (!scheme.active) throw new Refusal('wrong-state', `The vocabulary "${scheme.name}" is switched off.`);
  return scheme;
}

/** The one vocabulary that an endpoint serves, or nothing if it serves all. */
export function scopeOf(registry: Registry, name: string): Scheme | undefined {
  const scheme = name === ALL ? undefined : activeSchemeOf(registry, name);
  if (!scheme?.service) return scheme;
  const advice = `Use its own service, or /v1/vocabularies/${scheme.name}/lookup.`;
  throw new Refusal('not-found', `The vocabulary "${scheme.name}" lies outside the vault. ${advice}`);
}
