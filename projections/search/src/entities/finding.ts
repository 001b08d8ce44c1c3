import { type RawBuilder, sql } from 'kysely';
import { anyUuid } from '#libs/database';
import { decodeCursor, isInteger, isText, isUuid, type Page, type Paging, pageOf } from '#libs/paging';
import type { ViewDb } from '#libs/projector';
import { type EntityClass, findScheme } from '#libs/vault';
import { compareKeys, type Inflector } from '#libs/words';
import type { FacetValue } from '../counts.js';
import { anyText, searchTables } from '../tables.js';
import { joinStanding } from './links.js';
import { activeSchemesOf, type ListedEntity, listedEntityOf, type Viewpoint } from './listed.js';
import { rankedBy } from './ranking.js';

export interface EntityCriteria {
  readonly q?: string;
  /** Alternatives. Without any, all that are switched on. */
  readonly schemes: readonly string[];
  readonly classes: readonly EntityClass[];
  /** Years, inclusive. */
  readonly from?: number;
  readonly to?: number;
  /** Whether they must lack a broader term in their vocabulary, or have one. */
  readonly top?: boolean;
  /** The deprecated instead of the current. */
  readonly deprecated?: boolean;
}

export interface FoundEntities extends Page<ListedEntity> {
  /** Each is counted without its own filter. */
  readonly facets: Record<'vocabulary' | 'class', readonly FacetValue[]>;
}

interface Tally {
  scheme: string;
  class: EntityClass;
  count: number;
}

const HAS_BROADER = sql`exists (
  select from entity_link join entity as stating on stating.id = source ${joinStanding('target')}
  where type = 'broader' and coalesce(stating.survivor, stating.id) = entity.id
    and standing.id <> entity.id and standing.scheme = entity.scheme and not standing.is_deprecated
)`;

/** The entities that stand for themselves: the best matches first, and equals by name. */
export async function findEntities(
  db: ViewDb,
  criteria: EntityCriteria & Paging,
  viewpoint: Viewpoint,
  inflect: Inflector,
): Promise<FoundEntities> {
  const { q = '', classes, cursor, limit } = criteria;
  const after = cursor && decodeCursor(cursor, [isInteger, isText, isUuid]);
  const active = activeSchemesOf(viewpoint.registry);
  const schemes = criteria.schemes.length > 0 ? criteria.schemes.map((name) => name.toLowerCase()) : active;

  const isAll = ['', '*'].includes(q.trim());
  const source = isAll
    ? sql`entity`
    : sql`${rankedBy(q, viewpoint.registry.baseUrl, inflect)} as ranked join entity using (id)`;
  const found = sql`
    select id, scheme, class, sort_key, ${isAll ? sql`0` : sql`rank`} as rank from ${source}
    where ${sql.join(conditionsOf(criteria), sql` and `)}`;
  // A plain list is paged along an index. Words and the hierarchy cost more, so they are asked once for counts and page.
  const isPlain = isAll && criteria.top === undefined;
  const { rows } = await sql<{ tallies: Tally[] | null; keys: [number, string, string][] | null }>`
    with found as ${isPlain ? sql`not materialized` : sql`materialized`} (${found})
    select
      (select json_agg(tally) from (select scheme, class, count(*) from found group by 1, 2) as tally) as tallies,
      (select json_agg(json_build_array(rank, sort_key, id) order by rank, sort_key, id) from (
        select * from found
        where scheme = ${anyText(schemes)} and ${classes.length > 0 ? sql`class = ${anyText(classes)}` : sql`true`}
          and ${after ? isAfter(after, isAll) : sql`true`}
        order by rank, sort_key, id limit ${limit + 1}
      ) as page) as keys`.execute(db);

  const tallies = rows[0]?.tallies ?? [];
  const inSchemes = tallies.filter(({ scheme }) => schemes.includes(scheme));
  const isInClasses = (tally: Tally): boolean => classes.length === 0 || classes.includes(tally.class);
  const onOffer = tallies.filter(({ scheme }) => active.includes(scheme) || schemes.includes(scheme));
  const facets = {
    vocabulary: countsBy(
      onOffer.filter(isInClasses),
      ({ scheme }) => findScheme(viewpoint.registry, scheme)?.name ?? scheme,
    ),
    class: countsBy(inSchemes, (tally) => tally.class),
  };
  const total = inSchemes.filter(isInClasses).reduce((sum, { count }) => sum + count, 0);
  const page = pageOf(rows[0]?.keys ?? [], limit, total, (key) => key);
  const ids = page.items.map(([, , id]) => id);
  return { ...page, items: await listed(db, ids, viewpoint), facets };
}

function conditionsOf({ from, to, top, deprecated }: EntityCriteria): RawBuilder<unknown>[] {
  return [
    sql`survivor is null`,
    deprecated ? sql`is_deprecated` : sql`not is_deprecated`,
    from !== undefined && sql`last_year >= ${from}`,
    to !== undefined && sql`first_year <= ${to}`,
    top !== undefined && (top ? sql`not ${HAS_BROADER}` : HAS_BROADER),
  ].filter((condition) => condition !== false);
}

function isAfter([rank, sortKey, id]: readonly unknown[], isAll: boolean): RawBuilder<unknown> {
  return isAll ? sql`(sort_key, id) > (${sortKey}, ${id})` : sql`(rank, sort_key, id) > (${rank}, ${sortKey}, ${id})`;
}

function countsBy(tallies: readonly Tally[], valueOf: (tally: Tally) => string): FacetValue[] {
  const counts = new Map<string, number>();
  for (const tally of tallies) counts.set(valueOf(tally), (counts.get(valueOf(tally)) ?? 0) + tally.count);
  return Array.from(counts, ([value, count]) => ({ value, count })).sort(
    (a, b) => b.count - a.count || compareKeys(a.value, b.value),
  );
}

async function listed(db: ViewDb, ids: readonly string[], viewpoint: Viewpoint): Promise<ListedEntity[]> {
  const rows = await searchTables(db).selectFrom('entity').select('card').where('id', '=', anyUuid(ids)).execute();
  const byId = new Map(rows.map(({ card }) => [card.id, listedEntityOf(card, viewpoint)]));
  return ids.flatMap((id) => byId.get(id) ?? []);
}
