import { hashDiffOf } from '../json.js';
import { endLink, type Link, linkKeyOf } from '../link.js';
import { describeEntity, type EntityDescribing } from './describe.js';
import type { EntityDescription } from './description.js';
import type { EntityEvent, EntityVersion } from './events.js';
import type { Entity } from './state.js';
import { NO_ENTITY_SUPPLY, type Supplied, suppliedOf, type Undoings } from './supply.js';

/** A link's `deliveredAs`: whether the record of its own entity stated it, or that of its target, by the inverse. */
export const STATED_BY = { source: 'hv-entity', target: 'hv-entity, inverted' } as const;

export type Association = NonNullable<EntityDescription['associations']>[number];

export interface EntityDelivery extends EntityDescribing {
  /** Those that its own record states, and those that other records of the file state of it. */
  readonly links: readonly Link[];
  /** Whether the file has the record of an entity. What a record elsewhere has said of this one stands. */
  readonly isInFile: (entityId: string) => boolean;
  /** What its relations would be kept as, had their targets not been found. */
  readonly resolved?: readonly Association[];
  readonly isDeprecated?: boolean;
}

/**
 * An import compares with its source's last delivery rather than with the entity. So an unchanged record undoes no
 * curator's edit, merger, deprecation or restoration, and neither ends a link made by hand nor brings back an ended one.
 */
export function deliverEntity(entity: Entity | undefined, delivery: EntityDelivery, undoings: Undoings): EntityEvent[] {
  const supplied = suppliedOf(entity?.supply ?? NO_ENTITY_SUPPLY, undoings);
  const speaksOf = ({ deliveredAs, target }: Link): boolean =>
    deliveredAs !== STATED_BY.target || delivery.isInFile(target);
  return [
    ...deliverDescription(entity, delivery, supplied.version),
    ...deliverLinks(entity, supplied, delivery.links, speaksOf),
    ...(delivery.isDeprecated ? deprecate(entity, supplied, 'Deprecated at its source') : bringBack(entity)),
  ];
}

/** What the record of `target` says of an entity whose own record is not in the file. */
export function deliverInverseLinks(
  entity: Entity | undefined,
  { target, links }: { readonly target: string; readonly links: readonly Link[] },
  undoings: Undoings,
): EntityEvent[] {
  if (!entity) return [];
  const supplied = suppliedOf(entity.supply, undoings);
  const news = links.filter((link) => supplied.links.get(linkKeyOf(link))?.deliveredAs !== STATED_BY.source);
  const speaksOf = (link: Link): boolean => link.target === target && link.deliveredAs === STATED_BY.target;
  return deliverLinks(entity, supplied, news, speaksOf);
}

/** Its source has deleted it, or a new version lacks it. Said again, this decides nothing. */
export function deliverAbsence(entity: Entity | undefined, reason: string, undoings: Undoings): EntityEvent[] {
  return entity ? deprecate(entity, suppliedOf(entity.supply, undoings), reason) : [];
}

function deliverDescription(entity: Entity | undefined, delivery: EntityDelivery, last?: EntityVersion): EntityEvent[] {
  const { description } = delivery;
  const hashDiff = hashDiffOf(description);
  if (hashDiff === last?.hashDiff) return [];
  if (last && entity?.hashDiff !== last.hashDiff && isOnlyBetterResolved(delivery, last.description)) return [];
  // It is recorded even where a curator wrote the same first, for the next delivery is compared with it.
  return hashDiff === entity?.hashDiff
    ? [{ type: 'EntityDescribed', data: { description, hashDiff } }]
    : describeEntity(entity, delivery);
}

/** Whether the record is as it was, and only what it names has become known since. */
function isOnlyBetterResolved({ description, resolved = [] }: EntityDelivery, last: EntityDescription): boolean {
  const linked = new Set(resolved.map(hashDiffOf));
  const restOf = ({ associations = [], ...rest }: EntityDescription): string =>
    hashDiffOf([rest, associations.filter((association) => !linked.has(hashDiffOf(association)))]);
  return restOf(description) === restOf(last);
}

/** @param speaksOf whether the delivery would have this link, if it still held */
function deliverLinks(
  entity: Entity | undefined,
  supplied: Supplied,
  links: readonly Link[],
  speaksOf: (link: Link) => boolean,
): EntityEvent[] {
  const wanted = new Map(links.map((link) => [linkKeyOf(link), link]));
  const isAsDelivered = (key: string): boolean => entity?.links.get(key)?.deliveredAs !== undefined;
  const ended = [...supplied.links].filter(([key, link]) => !wanted.has(key) && speaksOf(link) && isAsDelivered(key));
  const stated = [...wanted].filter(([key, link]) => hashDiffOf(supplied.links.get(key) ?? {}) !== hashDiffOf(link));
  return [
    ...ended.flatMap(([, link]) => endLink(entity, link)),
    ...stated.map(([, data]): EntityEvent => ({ type: 'LinkStated', data })),
  ];
}

function deprecate(entity: Entity | undefined, supplied: Supplied, reason: string): EntityEvent[] {
  if (supplied.isDeprecated || entity?.deprecation || entity?.mergedInto) return [];
  return [{ type: 'EntityDeprecated', data: { reason } }];
}

/** A restoration would take back a merger too. */
function bringBack(entity: Entity | undefined): EntityEvent[] {
  if (!entity?.deprecation || !entity.supply.deprecatedIt || entity.mergedInto) return [];
  return [{ type: 'EntityRestored', data: { reason: 'Delivered again' } }];
}
