import type { LinkEvent } from '../link.js';
import type { EntityDescription } from './description.js';

export interface EntityVersion {
  description: EntityDescription;
  hashDiff: string;
  /** Whether a note that was public is so no longer. */
  hidesNotes?: true;
}

export type EntityEvent =
  | { type: 'EntityRegistered'; data: { scheme: string; localId: string } }
  | { type: 'EntityDescribed'; data: EntityVersion }
  | { type: 'EntityMerged'; data: { into: string; reason?: string } }
  | { type: 'EntityDeprecated'; data: { reason?: string; replacedBy?: string } }
  // It takes back a merger or a deprecation.
  | { type: 'EntityRestored'; data: { reason?: string } }
  | LinkEvent;

const PREFIX = 'entity-';

export function entityStreamOf(entityId: string): string {
  return PREFIX + entityId;
}

export function entityIdIn(stream: string): string | undefined {
  return stream.startsWith(PREFIX) ? stream.slice(PREFIX.length) : undefined;
}
