// A position is `<commit>-<prepare>`. Both are byte offsets in the store's own log, which other programs write to as well.
import { type Position as StorePosition, type ReadPosition, START } from '@eventstore/db-client';
import type { Position } from '../event-log.js';

/** The store's first record is one of its own, so no event of the vault lies here. */
export const FIRST_POSITION = '0-0';

/** What a server before 22.6 gives for an event that is read from its stream. */
const NO_POSITION = 2n ** 64n - 1n;

export function isPosition(text: string): boolean {
  const { commit = 0n, prepare = 1n } = /^\d{1,18}-\d{1,18}$/.test(text) ? toStore(text) : {};
  return prepare <= commit;
}

export function fromStore(position: StorePosition | undefined): Position {
  if (!position || position.commit === NO_POSITION) {
    throw new Error('EventStoreDB gives no position for an event: version 22.10 or later is needed');
  }
  return `${position.commit}-${position.prepare}`;
}

function toStore(position: Position): StorePosition {
  const [commit = '', prepare = ''] = position.split('-');
  return { commit: BigInt(commit), prepare: BigInt(prepare) };
}

export function readingFrom(position: Position): ReadPosition {
  return position === FIRST_POSITION ? START : toStore(position);
}

export function compare(a: Position, b: Position): number {
  const [first, second] = [toStore(a), toStore(b)];
  return Number(first.commit - second.commit || first.prepare - second.prepare);
}

export function bytesBetween(after: Position, until: Position): number {
  return Number(toStore(until).commit - toStore(after).commit);
}
