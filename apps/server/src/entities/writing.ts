// What every command on an entity checks first.
import { mustKeepScheme } from '#libs/access';
import { type Entity, existingEntity, openSchemeOf, Refusal } from '#libs/vault';
import type { Caller } from '../http/authentication.js';
import { matchesRevision } from '../http/etags.js';

/** The entity, if the caller may change it. */
export function writable({ agent, registry }: Caller, found: Entity | undefined): Entity {
  const entity = existingEntity(found);
  mustKeepScheme(agent, openSchemeOf(registry, entity.scheme));
  return entity;
}

export function checkIfEntityMatches(entity: Entity | undefined, ifMatch: string | undefined): void {
  if (ifMatch === undefined) return;
  if (!entity) throw new Refusal('stale-revision', 'If-Match was sent, but the entity does not exist yet.');
  if (matchesRevision(ifMatch, entity.revision)) return;
  throw new Refusal('stale-revision', `The entity has changed: it is at revision ${entity.revision}. Read it again.`);
}
