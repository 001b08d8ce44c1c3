import type { FirstSeen } from '#libs/first-seen';
import type { Entry, SourceRelation } from '#libs/readers';
import { type EntityDescription, entityIdOf, fullFormOf } from '#libs/vault';
import { hubsDeletedBy } from '../hub-keys.js';

/** What a relation may call an entity. Case does not count. */
export const nameKeyOf = (name: string): string => name.normalize('NFC').trim().toLowerCase();

export function nameKeysOf({ names }: EntityDescription): string[] {
  return [...new Set(names.filter(({ preferred }) => preferred).map((name) => nameKeyOf(fullFormOf(name))))];
}

/** What must be known of a whole file before any of its entities is written. Only relations are held in memory. */
export class Contents {
  /** By the UUID of the entity whose record states them. */
  readonly relations = new Map<string, readonly SourceRelation[]>();
  readonly deleted = new Set<string>();
  /** The UUIDs of entities whose records are rejected. */
  readonly rejected = new Set<string>();
  /** Whether a record is rejected of which not even the ID is known. */
  hasGaps = false;

  constructor(
    readonly scheme: string,
    private readonly ids: FirstSeen,
  ) {}

  /** Whether the file has a record of this entity that will be delivered. */
  readonly has = (id: string): boolean => this.ids.meet(id) !== undefined;

  /** Of records that share an ID, the first counts. */
  add(entry: Entry): void {
    const { entity, deleted, rejection, rejectedId } = entry;
    if (deleted && hubsDeletedBy(entry).includes('entity')) this.deleted.add(structuredClone(deleted));
    if (rejectedId) this.rejected.add(entityIdOf(this.scheme, rejectedId));
    else if (rejection) this.hasGaps = true;
    if (!entity || rejection) return;
    const id = entityIdOf(this.scheme, entity.localId);
    if (this.ids.meet(id, '') !== undefined) return;
    // A copy, for a text that was cut out of a file would keep all around it alive.
    if (entity.relations?.length) this.relations.set(id, structuredClone(entity.relations));
  }
}
