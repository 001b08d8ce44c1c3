import { type Preference, USUAL_RULES } from '../entity/names.js';
import { hashDiffOf } from '../json.js';
import { Refusal } from '../refusal.js';
import type { SchemeDefinition } from '../scheme.js';
import type { RegistryEvent } from './events.js';
import { institutionOf } from './institutions.js';
import type { Registry, Scheme } from './state.js';

export function findScheme(registry: Registry, name: string): Scheme | undefined {
  return registry.schemes.get(name.toLowerCase());
}

export function schemeOf(registry: Registry, name: string): Scheme {
  const scheme = findScheme(registry, name);
  if (!scheme) throw new Refusal('not-found', `There is no vocabulary "${name}".`);
  return scheme;
}

/** It replaces the whole definition, but for the spelling of the name. */
export function defineScheme(registry: Registry, given: SchemeDefinition): RegistryEvent[] {
  const known = findScheme(registry, given.name);
  const institution = given.institution && institutionOf(registry, given.institution).code;
  const data = { ...given, name: known?.name ?? given.name, institution };
  const isSame = known && hashDiffOf({ ...known, active: undefined, versions: undefined }) === hashDiffOf(data);
  return isSame ? [] : [{ type: 'SchemeDefined', data }];
}

/** An institution's own rule sets come before those of the vault. */
export function preferenceOf({ namingRules }: Registry, institution?: string): Preference {
  const own = institution ? namingRules.get(institution.toLowerCase()) : undefined;
  return { rules: [...(own ?? []), ...(namingRules.get('') ?? [USUAL_RULES])] };
}
