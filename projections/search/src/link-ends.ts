// What the links of objects and those of entities have in common.
import { type RawBuilder, sql } from 'kysely';
import { jsonOf } from '#libs/database';
import { DECLARED_LINK_TYPES } from '#libs/link-types';
import { decodeCursor, isInteger, isText, isUuid, type Page, type Paging, pageOf } from '#libs/paging';
import type { ViewDb } from '#libs/projector';
import type { Link } from '#libs/vault';

type Details = Pick<Link, 'period' | 'note'>;

export interface LinkRow {
  source: string;
  type: string;
  target: string;
  ordinal?: number;
  details?: Details;
}

/** A link as seen from one of its ends. */
export type SeenLink = Pick<Link, 'type' | 'order'> & Details;

export interface LinkPaging extends Paging {
  readonly type?: string;
}

/** A link, and the hub at its far end. */
interface End<Shown> {
  type: string;
  ordinal: number;
  details: Details | null;
  other: string;
  sort_key: string;
  shown: Shown;
}

const INVERSES = Object.fromEntries(Array.from(DECLARED_LINK_TYPES, ([type, { inverse }]) => [type, inverse]));

export function linkRowsOf({ id: source, links }: { id: string; links: readonly Link[] }): LinkRow[] {
  return links.map(({ type, target, order: ordinal, period, note }) => {
    return { source, type, target, ordinal, details: period || note ? { period, note } : undefined };
  });
}

/** The links from these hubs, and those to them under their inverse names. */
export function endsOf(table: 'link' | 'entity_link', near: RawBuilder<string>): RawBuilder<unknown> {
  const rest = sql`coalesce(ordinal, 0) as ordinal, details, source, target`;
  return sql`(
    select type, target as far, true as is_own, ${rest} from ${sql.table(table)} where source = ${near}
    union all
    select ${jsonOf(INVERSES)} ->> type, source, false, ${rest} from ${sql.table(table)} where target = ${near}
  )`;
}

/**
 * Pages by type and order. A link that was stated more than once is listed once: with a period or a note if any
 * statement has one, and as the near end stated it rather than the far.
 * @param ends the rows of `endsOf`, each with the `other`, `sort_key` and `shown` of the hub that it leads to
 */
export async function pageOfEnds<Shown>(
  db: ViewDb,
  ends: RawBuilder<unknown>,
  { type, cursor, limit }: LinkPaging,
): Promise<Page<{ link: SeenLink; shown: Shown }>> {
  const listed = sql`(
    select distinct on (type, other) * from (${ends}) as ends where ${type ? sql`type = ${type}` : sql`true`}
    order by type, other, details is null, is_own desc, source, target
  ) as listed`;
  const after = cursor && decodeCursor(cursor, [isText, isInteger, isText, isUuid]);
  const counted = await sql<{ total: number }>`select count(*)::int as total from ${listed}`.execute(db);
  const { rows } = await sql<End<Shown>>`
    select type, ordinal, details, other, sort_key, shown from ${listed}
    where ${after ? sql`(type, ordinal, sort_key, other) > (${sql.join(after)})` : sql`true`}
    order by type, ordinal, sort_key, other limit ${limit + 1}`.execute(db);

  const total = counted.rows[0]?.total ?? 0;
  const page = pageOf(rows, limit, total, (last) => [last.type, last.ordinal, last.sort_key, last.other]);
  const items = page.items.map((row) => ({
    link: { type: row.type, order: row.ordinal || undefined, ...row.details },
    shown: row.shown,
  }));
  return { ...page, items };
}
