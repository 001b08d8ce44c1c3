import { type Expression, type SqlBool, sql } from 'kysely';
import { decodeCursor, isInteger, isText, isUuid, type Page, type Paging, pageOf } from '#libs/paging';
import type { ViewDb } from '#libs/projector';
import { facetEntryOf, type Hit } from './document.js';
import { searchTables } from './projection.js';
import { tsqueryOf } from './words.js';

export interface Criteria {
  /** An object must have every word. */
  readonly q?: string;
  /** An object must have one of the values given for each facet. */
  readonly filters: readonly { facet: string; value: string }[];
  /** Years, inclusive. */
  readonly from?: number;
  readonly to?: number;
}

export type Facets = Record<string, { value: string; count: number }[]>;

/** Always in an answer, so that a client need not test for them. */
const CORE_FACETS = ['institution', 'dataset', 'type', 'creator', 'subject', 'place', 'language', 'century'];

/** The best matches first, and then by title. */
export async function findHits(db: ViewDb, criteria: Criteria, { cursor, limit }: Paging): Promise<Page<Hit>> {
  const matching = searchTables(db).selectFrom('document').where(conditionOf(criteria));
  const { total } = await matching.select((eb) => eb.fn.countAll<string>().as('total')).executeTakeFirstOrThrow();

  const words = tsqueryOf(criteria.q ?? '');
  const rank = words ? sql<number>`(-1e6 * ts_rank(words, ${words}::tsquery))::int` : sql<number>`0::int`;
  let ordered = matching.select(['id', 'sort_key', 'hit', rank.as('rank')]);
  if (cursor) {
    const [lastRank, lastKey, lastId] = decodeCursor(cursor, [isInteger, isText, isUuid]);
    ordered = ordered.where(
      words
        ? sql<boolean>`(${rank}, sort_key, id) > (${lastRank}, ${lastKey}, ${lastId})`
        : sql<boolean>`(sort_key, id) > (${lastKey}, ${lastId})`,
    );
  }
  const rows = await ordered
    .orderBy('rank')
    .orderBy('sort_key')
    .orderBy('id')
    .limit(limit + 1)
    .execute();
  const page = pageOf(rows, limit, Number(total), (last) => [last.rank, last.sort_key, last.id]);
  return { ...page, items: page.items.map(({ hit }) => hit) };
}

/** The commonest values of each facet among all that match, with exact counts. */
export async function countFacets(db: ViewDb, criteria: Criteria, valuesEach: number): Promise<Facets> {
  const facets = new Map<string, Facets[string]>(CORE_FACETS.map((name) => [name, []]));
  if (valuesEach === 0) return Object.fromEntries(facets);

  const { rows } = await sql<{ entry: string; count: number }>`
    select entry, count from (
      select entry, count,
             row_number() over (partition by split_part(entry, ':', 1) order by count desc, entry) as place
      from (
        select entry, count(*)::int as count
        from (select unnest(facets) as entry from document where ${conditionOf(criteria)}) as entries
        group by entry
      ) as counted
    ) as ranked
    where place <= ${valuesEach}
    order by split_part(entry, ':', 1), place`.execute(db);

  for (const { entry, count } of rows) {
    const [name = '', ...value] = entry.split(':');
    if (!facets.has(name)) facets.set(name, []);
    facets.get(name)?.push({ value: value.join(':'), count });
  }
  return Object.fromEntries(facets);
}

function conditionOf({ q = '', filters, from, to }: Criteria): Expression<SqlBool> {
  const conditions = [sql`true`];
  if (q.trim() !== '') {
    const words = tsqueryOf(q);
    conditions.push(words ? sql`words @@ ${words}::tsquery` : sql`false`);
  }
  for (const name of new Set(filters.map(({ facet }) => facet))) {
    const entries = filters.filter(({ facet }) => facet === name).map(({ value }) => facetEntryOf(name, value));
    conditions.push(sql`facets && array[${sql.join(entries)}]::text[]`);
  }
  if (from !== undefined || to !== undefined) {
    conditions.push(sql`years && int4range(${from ?? null}, ${to ?? null}, '[]')`);
  }
  return sql<SqlBool>`${sql.join(conditions, sql` and `)}`;
}
