import { parseInstant } from '#libs/dates';
import { Refusal, whyUnstorable } from '#libs/vault';

export interface Paging {
  readonly cursor?: string;
  readonly limit: number;
}

export interface Page<Item> {
  readonly items: Item[];
  readonly total: number;
  readonly next: string | null;
}

type Key = string | number;
type Check = (part: unknown) => boolean;

export const isInteger: Check = (part) => Number.isInteger(part) && Math.abs(Number(part)) < 2 ** 31;
export const isText: Check = (part) => typeof part === 'string' && !whyUnstorable(part);
export const isTime: Check = (part) => typeof part === 'string' && parseInstant(part, 'first') === part;
export const isUuid: Check = (part) =>
  typeof part === 'string' && /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i.test(part);

/** A cursor is the sort key of the last item shown, so a page costs the same at any depth. */
export function decodeCursor(cursor: string, checks: readonly Check[]): Key[] {
  const refusal = new Refusal('invalid-parameter', 'cursor must be the "next" of an earlier page of this list.');
  let parts: unknown;
  try {
    parts = JSON.parse(Buffer.from(cursor, 'base64url').toString());
  } catch {
    throw refusal;
  }
  if (!Array.isArray(parts) || parts.length !== checks.length || !checks.every((check, i) => check(parts[i])))
    throw refusal;
  return parts as Key[];
}

/** @param fetched one item more than the limit, if there are that many */
export function pageOf<Item>(fetched: Item[], limit: number, total: number, keyOf: (last: Item) => Key[]): Page<Item> {
  const items = fetched.slice(0, limit);
  const last = fetched.length > limit ? items.at(-1) : undefined;
  const next = last === undefined ? null : Buffer.from(JSON.stringify(keyOf(last))).toString('base64url');
  return { items, total, next };
}

/** Pages through a list in memory that only grows at its end. */
export function pageThrough<Item>(all: readonly Item[], { cursor, limit }: Paging): Page<Item> {
  const start = cursor ? Math.max(0, Number(decodeCursor(cursor, [isInteger])[0])) : 0;
  return pageOf(all.slice(start, start + limit + 1), limit, all.length, () => [start + limit]);
}
