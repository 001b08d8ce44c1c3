// Whether an entity is in use, has given way to another, or should be used no more.
import { hashDiffOf } from '../json.js';
import { Refusal } from '../refusal.js';
import type { EntityEvent } from './events.js';
import type { Entity } from './state.js';

export function existingEntity(entity: Entity | undefined): Entity {
  if (!entity) throw new Refusal('not-found', 'There is no such entity.');
  return entity;
}

export function refuseIfMerged({ id, mergedInto }: Entity): void {
  if (!mergedInto) return;
  throw new Refusal('wrong-state', `The entity ${id} has been merged into ${mergedInto}. Use that, or restore it.`);
}

export interface Merger {
  /** The entity to merge into, followed by each that it has itself given way to. */
  readonly into: readonly [Entity, ...Entity[]];
  readonly reason?: string;
}

export function mergeEntity(entity: Entity, { into, reason }: Merger): EntityEvent[] {
  const [target] = into;
  if (entity.mergedInto === target.id) return [];
  refuseIfMerged(entity);

  const { description, deprecation, id } = into.at(-1) ?? target;
  if (target.id === entity.id) throw wrongTarget('into', 'is the entity itself');
  if (into.some((each) => each.id === entity.id))
    throw new Refusal('wrong-state', `${target.id} has been merged into this entity. Restore it first.`);
  if (description.class !== entity.description.class)
    throw wrongTarget('into', `is of the class ${description.class}, and not ${entity.description.class}`);
  if (deprecation) throw new Refusal('wrong-state', `${id} is deprecated, so nothing can be merged into it.`);
  return [{ type: 'EntityMerged', data: { into: target.id, reason } }];
}

/** Deprecating it again replaces the reason and the replacement. */
export function deprecateEntity(entity: Entity, data: NonNullable<Entity['deprecation']>): EntityEvent[] {
  refuseIfMerged(entity);
  if (data.replacedBy === entity.id) throw wrongTarget('replacedBy', 'is the entity itself');
  const isSame = entity.deprecation && hashDiffOf(entity.deprecation) === hashDiffOf(data);
  return isSame ? [] : [{ type: 'EntityDeprecated', data }];
}

export function restoreEntity(entity: Entity, { reason }: { reason?: string }): EntityEvent[] {
  return entity.mergedInto || entity.deprecation ? [{ type: 'EntityRestored', data: { reason } }] : [];
}

export function wrongTarget(property: 'into' | 'replacedBy', detail: string): Refusal {
  return new Refusal('invalid', `/${property} ${detail}.`, [{ pointer: `/${property}`, detail }]);
}
