import { Refusal } from '../refusal.js';
import type { RegistryEvent } from './events.js';
import type { Institution, Registry } from './state.js';

export function findInstitution(registry: Registry, code: string): Institution | undefined {
  return registry.institutions.get(code.toLowerCase());
}

export function institutionOf(registry: Registry, code: string): Institution {
  const institution = findInstitution(registry, code);
  if (!institution) throw new Refusal('not-found', `There is no institution "${code}". An admin can register it.`);
  return institution;
}

/** A code is permanent and ignores case. Repeating a registration word for word decides nothing. */
export function registerInstitution(
  registry: Registry,
  { code, name }: { code: string; name: string },
): RegistryEvent[] {
  const known = findInstitution(registry, code);
  if (!known) return [{ type: 'InstitutionRegistered', data: { code, name } }];
  if (known.code === code && known.name === name) return [];
  throw new Refusal('already-exists', `The code ${known.code} belongs to "${known.name}".`);
}

/** A new code that an admin merely names is registered, with the code as its name. */
export function admitInstitution(registry: Registry, code: string): RegistryEvent[] {
  return findInstitution(registry, code) ? [] : registerInstitution(registry, { code, name: code });
}

export function addDataset(registry: Registry, command: { institution: string; dataset: string }): RegistryEvent[] {
  const { code, datasets } = institutionOf(registry, command.institution);
  if (datasets.has(command.dataset)) return [];
  return [{ type: 'DatasetAdded', data: { institution: code, dataset: command.dataset } }];
}
