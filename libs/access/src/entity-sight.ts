import {
  type Entity,
  type EntityDescription,
  type EntityEvent,
  type Fact,
  findScheme,
  hashDiffOf,
  type Registry,
} from '#libs/vault';
import { keepsScheme, readsEverything } from './permissions.js';
import type { Viewer } from './secrets.js';

/** What one viewer may see of an entity, now and in its past. Only notes are ever hidden. */
export class EntitySight {
  private readonly seesWhole: boolean;
  private readonly publicNotes: ReadonlySet<string>;

  /** @param entity as it stands today */
  constructor(viewer: Viewer, entity: Entity, registry: Registry) {
    const scheme = findScheme(registry, entity.scheme);
    this.seesWhole = readsEverything(viewer) || (!!scheme && keepsScheme(viewer, scheme));
    this.publicNotes = new Set(entity.description.notes?.map(hashDiffOf));
  }

  /** A past note is shown only if it is public today, since one may be reworded as it is made private. */
  descriptionOf(version: EntityDescription): EntityDescription {
    if (this.seesWhole) return version;
    const notes = version.notes?.filter((note) => this.publicNotes.has(hashDiffOf(note)));
    return { ...version, notes: notes?.length ? notes : undefined, privateNotes: undefined };
  }

  factOf(fact: Fact<EntityEvent>): Fact<{ type: EntityEvent['type']; data: object }> {
    if (this.seesWhole || fact.type !== 'EntityDescribed') return fact;
    // The hashdiff stays out: it would confirm a guess at a private note.
    return { ...fact, data: { description: this.descriptionOf(fact.data.description) } };
  }
}
