import { type Catalogue, ENTITY_FORMAT } from '#libs/formats';
import type { Entity, EntityDescription, Link } from '#libs/vault';

/** All of an entity that a public view may hold. */
export interface PublicEntity extends Pick<
  Entity,
  'id' | 'scheme' | 'localId' | 'provenance' | 'changedAt' | 'mergedInto' | 'deprecation'
> {
  readonly description: Omit<EntityDescription, 'privateNotes'>;
  /** Their targets may not exist. */
  readonly links: readonly Link[];
}

export function publicEntityOf(entity: Entity, catalogue: Catalogue): PublicEntity {
  const { id, scheme, localId, provenance, changedAt, mergedInto, deprecation } = entity;
  const reading = catalogue.get(ENTITY_FORMAT)?.read(entity.description);
  if (!reading) throw new Error(`The description of ${id} is valid under no version of ${ENTITY_FORMAT}.`);
  const description = reading.publicBody as EntityDescription;
  return {
    id,
    scheme,
    localId,
    provenance,
    changedAt,
    mergedInto,
    deprecation,
    description,
    links: [...entity.links.values()],
  };
}
