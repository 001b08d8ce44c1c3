import type { Fact } from '../fact.js';
import { hashDiffOf } from '../json.js';
import { endLink, stateLink } from '../link.js';
import { describeEntity } from './describe.js';
import type { EntityEvent } from './events.js';
import { type Entity, entityAfter } from './state.js';
import { suppliedOf, type Undoings } from './supply.js';

/** An entity as an import found it, if it was there, and as the import left it. */
export interface EntityFootprint {
  readonly importRun: string;
  readonly before?: Entity;
  readonly after: Entity;
}

export function entityFootprintOf(
  history: readonly Fact<EntityEvent>[],
  importRun: string,
): EntityFootprint | undefined {
  const isOwn = (fact: Fact<EntityEvent>): boolean => fact.importRun === importRun;
  const after = entityAfter(history.slice(0, history.findLastIndex(isOwn) + 1));
  return after && { importRun, before: entityAfter(history.slice(0, history.findIndex(isOwn))), after };
}

const isOutOfUse = (entity: Entity | undefined): boolean => !entity || !!entity.deprecation;

/** The parts that others have changed since, and that an undoing would overwrite or put out of use. */
export function entityChangesSince(entity: Entity, footprint: EntityFootprint, undoings: Undoings): string[] {
  const { importRun, before, after } = footprint;
  if (suppliedOf(entity.supply, undoings).undoneRuns.has(importRun)) return [];
  const [was, left, is] = [partsOf(before), partsOf(after), partsOf(entity)];
  const wouldGo = isOutOfUse(before) && !isOutOfUse(after);
  const changed = [...new Set([...was.keys(), ...left.keys(), ...is.keys()])].filter(
    (part) => is.get(part) !== left.get(part) && (wouldGo || was.get(part) !== left.get(part)),
  );
  return [...new Set(changed.map((part) => (part.startsWith('its ') ? part : 'its links')))];
}

/** Deprecates what the run created, since its IRI may have been cited, and restores what the run changed. */
export function undoEntityDelivery(entity: Entity, footprint: EntityFootprint, undoings: Undoings): EntityEvent[] {
  const { importRun, before, after } = footprint;
  if (suppliedOf(entity.supply, undoings).undoneRuns.has(importRun)) return [];
  if (entityChangesSince(entity, footprint, undoings).length > 0) return [];

  const events = before && before.hashDiff !== after.hashDiff ? describeEntity(entity, before) : [];
  for (const [key, link] of after.links) if (!before?.links.has(key)) events.push(...endLink(entity, link));
  for (const link of before?.links.values() ?? []) events.push(...stateLink(after, link));

  const reason = `Import ${importRun} was undone`;
  if (isOutOfUse(before) && !isOutOfUse(after)) events.push({ type: 'EntityDeprecated', data: { reason } });
  if (!isOutOfUse(before) && isOutOfUse(after)) events.push({ type: 'EntityRestored', data: { reason } });
  return events;
}

/**
 * An undoing may take several appends. This is what is left of one that was interrupted, unless others have written since.
 * @param begun the entity as the undoing found it, and as it has left it so far
 */
export function restOfEntityUndoing(
  entity: Entity,
  footprint: EntityFootprint,
  begun: EntityFootprint,
  undoings: Undoings,
): EntityEvent[] {
  const { before, after } = begun;
  if (!before || entity.revision !== after.revision) return [];
  const written = after.supply.statements.length - before.supply.statements.length;
  return undoEntityDelivery(before, footprint, undoings).slice(written);
}

/** Each part, with a text that changes when it does. A link is a part of its own, named by its key. */
function partsOf(entity: Entity | undefined): Map<string, string | undefined> {
  if (!entity) return new Map();
  const { hashDiff, deprecation, mergedInto = '', supply, links } = entity;
  return new Map([
    ['its description', hashDiff],
    ['its being merged or deprecated', `${mergedInto} ${deprecation ? supply.deprecatedIt : 'in use'}`],
    ...[...links].map(([key, link]) => [key, hashDiffOf(link)] as const),
  ]);
}
