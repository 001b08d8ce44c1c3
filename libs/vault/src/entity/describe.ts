import { hashDiffOf } from '../json.js';
import type { EntityDescription } from './description.js';
import type { EntityEvent } from './events.js';
import type { Entity } from './state.js';

export interface EntityDescribing {
  readonly scheme: string;
  readonly localId: string;
  readonly description: EntityDescription;
}

/** Re-sending what is already stored decides nothing. */
export function describeEntity(entity: Entity | undefined, command: EntityDescribing): EntityEvent[] {
  const { scheme, localId, description } = command;
  const hashDiff = hashDiffOf(description);
  if (hashDiff === entity?.hashDiff) return [];

  const kept = new Set(description.notes?.map(hashDiffOf));
  const hidesNotes = entity?.description.notes?.some((note) => !kept.has(hashDiffOf(note))) || undefined;
  const described: EntityEvent = { type: 'EntityDescribed', data: { description, hashDiff, hidesNotes } };
  return entity ? [described] : [{ type: 'EntityRegistered', data: { scheme, localId } }, described];
}
