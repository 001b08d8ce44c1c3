import { hashDiffOf } from '../json.js';
import type { Mapping } from '../mapping.js';
import { Refusal } from '../refusal.js';
import type { RegistryEvent } from './events.js';
import { institutionOf } from './institutions.js';
import { mappingKeyOf, type Registry, type StoredMapping } from './state.js';

/** A changed document is the next version under its name. */
export function saveMapping(
  registry: Registry,
  { institution: code, name, mapping }: { institution: string; name: string; mapping: Mapping },
): RegistryEvent[] {
  const institution = institutionOf(registry, code).code;
  const newest = registry.mappings.get(mappingKeyOf(institution, name))?.at(-1);
  if (newest && hashDiffOf(newest.mapping) === hashDiffOf(mapping)) return [];
  return [{ type: 'MappingSaved', data: { institution, name, version: (newest?.version ?? 0) + 1, mapping } }];
}

/** @param reference `name` for the newest version, or `name@2` */
export function mappingOf(registry: Registry, institution: string, reference: string): StoredMapping {
  const [name = '', version] = reference.split('@');
  const versions = registry.mappings.get(mappingKeyOf(institution, name));
  const found = versions?.findLast((each) => version === undefined || String(each.version) === version);
  if (found) return found;
  const what = versions ? `version ${version} of the mapping "${name}"` : `mapping "${name}"`;
  throw new Refusal('not-found', `${institution} has no ${what}.`);
}

/** The newest version of each, the last saved first. */
export function mappingsOf(registry: Registry, institution: string): StoredMapping[] {
  return [...registry.mappings.values()]
    .flatMap((versions) => versions.slice(-1))
    .filter((each) => each.institution.toLowerCase() === institution.toLowerCase())
    .sort((a, b) => b.savedAt.localeCompare(a.savedAt));
}
