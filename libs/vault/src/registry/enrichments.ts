import { type Aggregation, DEFINITION_KINDS, type DefinitionKind, type Enrichment } from '../enrichment.js';
import { hashDiffOf } from '../json.js';
import { Refusal } from '../refusal.js';
import type { RegistryEvent } from './events.js';
import { institutionOf } from './institutions.js';
import { schemeOf } from './schemes.js';
import type { Registry } from './state.js';

export function defineEnrichment(registry: Registry, given: Enrichment): RegistryEvent[] {
  const vocabularies = [...new Set(given.vocabularies.map((name) => schemeOf(registry, name).name))];
  const data = ifNew(registry, 'enrichments', { ...given, vocabularies });
  return data ? [{ type: 'EnrichmentDefined', data }] : [];
}

export function defineAggregation(registry: Registry, given: Aggregation): RegistryEvent[] {
  const data = ifNew(registry, 'aggregations', given);
  return data ? [{ type: 'AggregationDefined', data }] : [];
}

export function removeDefinition(registry: Registry, kind: DefinitionKind, name: string): RegistryEvent[] {
  const data = { name, institution: definitionOf(registry, kind, name).institution };
  return [{ type: kind === 'enrichments' ? 'EnrichmentRemoved' : 'AggregationRemoved', data }];
}

export function definitionOf(registry: Registry, kind: DefinitionKind, name: string): Enrichment | Aggregation {
  const definition = registry[kind].get(name);
  if (!definition) throw noSuchDefinition(kind, name);
  return definition;
}

export const noSuchDefinition = (kind: DefinitionKind, name: string): Refusal =>
  new Refusal('not-found', `There is no ${DEFINITION_KINDS[kind]} "${name}".`);

/** A definition is replaced whole. Its name stays with its institution, so that nobody can take over another's. */
function ifNew<Definition extends Enrichment | Aggregation>(
  registry: Registry,
  kind: DefinitionKind,
  given: Definition,
): Definition | undefined {
  const definition = { ...given, institution: given.institution && institutionOf(registry, given.institution).code };
  const known = registry[kind].get(definition.name);
  if (known && known.institution !== definition.institution) {
    throw new Refusal(
      'already-exists',
      `The ${DEFINITION_KINDS[kind]} "${known.name}" is for the objects of ${known.institution ?? 'all institutions'}. Choose another name.`,
    );
  }
  return known && hashDiffOf(known) === hashDiffOf(definition) ? undefined : definition;
}
