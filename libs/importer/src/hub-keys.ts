// An object and an entity may have the same local ID: a library numbers its authority records and its books from 1.
import type { Entry } from '#libs/readers';

export type Hub = NonNullable<Entry['deletedHub']>;

/** No local ID has a line feed at its start. */
export const hubKeyOf = (hub: Hub, localId: string): string => (hub === 'entity' ? `\n${localId}` : localId);

/** A deletion that does not say what its record described, as an OAI-PMH header does not, may mean either. */
export function hubsDeletedBy({ deleted, deletedHub }: Entry): Hub[] {
  if (deleted === undefined) return [];
  return deletedHub ? [deletedHub] : ['object', 'entity'];
}
