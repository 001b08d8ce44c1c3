import { hashDiffOf } from '../json.js';
import { Refusal } from '../refusal.js';
import type { Source } from '../source.js';
import type { RegistryEvent } from './events.js';
import { institutionOf } from './institutions.js';
import { mappingOf } from './mappings.js';
import type { Registry } from './state.js';

/** It replaces the whole definition. A name stays with its institution, as its harvests do. */
export function defineSource(registry: Registry, given: Source): RegistryEvent[] {
  const source = { ...given, institution: institutionOf(registry, given.institution).code };
  const known = registry.sources.get(source.name);
  if (known && known.institution !== source.institution)
    throw new Refusal('already-exists', `The source "${known.name}" belongs to ${known.institution}.`);
  if (source.mapping) mappingOf(registry, source.institution, source.mapping);
  return known && hashDiffOf(known) === hashDiffOf(source) ? [] : [{ type: 'SourceDefined', data: source }];
}

export function removeSource(registry: Registry, name: string): RegistryEvent[] {
  return [{ type: 'SourceRemoved', data: { name, institution: sourceOf(registry, name).institution } }];
}

export function sourceOf(registry: Registry, name: string): Source {
  const source = registry.sources.get(name);
  if (!source) throw new Refusal('not-found', `There is no source "${name}".`);
  return source;
}
