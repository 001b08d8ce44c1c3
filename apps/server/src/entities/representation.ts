import type { EntitySight } from '#libs/access';
import { boundsOf, firstMomentOf, lastMomentOf } from '#libs/dates';
import {
  type Dating,
  datingsIn,
  type Entity,
  type EntityDescription,
  entityIriOf,
  labelOf,
  type Link,
  linkKeyOf,
  preferenceOf,
} from '#libs/vault';
import type { Visitor } from '../http/authentication.js';

export interface EntityJson extends Pick<Entity, 'id' | 'localId' | 'revision' | 'mergedInto' | 'deprecation'> {
  readonly iri: string;
  readonly vocabulary: string;
  readonly label: string;
  readonly description: EntityDescription;
  /** Those that its own stream holds. */
  readonly links: readonly Link[];
}

/** @param entity today's state or an earlier one */
export function entityJson(
  entity: Entity,
  sight: EntitySight,
  { viewer, registry }: Visitor,
  languages: readonly string[],
): EntityJson {
  const { id, scheme: vocabulary, localId, revision, mergedInto, deprecation } = entity;
  const description = structuredClone(sight.descriptionOf(entity.description));
  for (const { part } of datingsIn(description)) Object.assign(part, withBounds(part));
  const links = [...entity.links.values()]
    .sort((a, b) => linkKeyOf(a).localeCompare(linkKeyOf(b)))
    .map(({ type, target, period, note }) => ({ type, target, period: period && withBounds(period), note }));

  const label = labelOf(description, { ...preferenceOf(registry, viewer?.institution), languages });
  const iri = entityIriOf(registry.baseUrl, id);
  return { id, iri, vocabulary, localId, revision, label, description, links, mergedInto, deprecation };
}

/** The first and the last day that it may mean, by the bounds that it was given or else by its words. */
function withBounds(dating: Dating): Dating & { bounds?: { earliest?: string; latest?: string } } {
  const found = boundsOf(dating);
  if (!found) return dating;
  const earliest = found.earliest && firstMomentOf(found.earliest).split('T')[0];
  const latest = found.latest && lastMomentOf(found.latest).split('T')[0];
  return { ...dating, bounds: { earliest, latest } };
}
