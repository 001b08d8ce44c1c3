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

/** One that entities may be written to. */
export function openSchemeOf(registry: Registry, name: string): Scheme {
  const scheme = schemeOf(registry, name);
  if (scheme.service)
    throw new Refusal('wrong-state', `"${scheme.name}" is an outside vocabulary, so it holds no entities.`);
  if (!scheme.active)
    throw new Refusal('wrong-state', `The vocabulary "${scheme.name}" is switched off. Switch it on to change it.`);
  return scheme;
}

/** It replaces the whole definition, but for the spelling of the name. */
export function defineScheme(registry: Registry, given: SchemeDefinition): RegistryEvent[] {
  const known = findScheme(registry, given.name);
  if (known && !known.service !== !given.service) {
    const kind = known.service ? 'is an outside vocabulary and needs a service' : 'holds entities and has no service';
    throw new Refusal('wrong-state', `"${known.name}" ${kind}. Choose another name.`);
  }
  const institution = given.institution && institutionOf(registry, given.institution).code;
  const data = { ...given, name: known?.name ?? given.name, institution };
  const isSame = known && hashDiffOf({ ...known, active: undefined, versions: undefined }) === hashDiffOf(data);
  return isSame ? [] : [{ type: 'SchemeDefined', data }];
}

export function switchScheme(registry: Registry, command: { name: string; active: boolean }): RegistryEvent[] {
  const { name, active } = schemeOf(registry, command.name);
  if (active === command.active) return [];
  return [{ type: active ? 'SchemeDeactivated' : 'SchemeReactivated', data: { name } }];
}

/** Without an institution, it is the order of the vault. An empty list takes the choice back. */
export function chooseNamingRules(
  registry: Registry,
  { institution: code, rules }: { institution?: string; rules: string[] },
): RegistryEvent[] {
  const institution = code && institutionOf(registry, code).code;
  if (hashDiffOf(namingRulesOf(registry, institution)) === hashDiffOf(rules)) return [];
  return [{ type: 'NamingRulesChosen', data: { institution, rules } }];
}

export function namingRulesOf({ namingRules }: Registry, institution = ''): readonly string[] {
  return namingRules.get(institution.toLowerCase()) ?? [];
}

/** An institution's own rule sets come before those of the vault. */
export function preferenceOf(registry: Registry, institution?: string): Preference {
  const own = institution ? namingRulesOf(registry, institution) : [];
  return { rules: [...new Set([...own, ...namingRulesOf(registry), USUAL_RULES])] };
}
