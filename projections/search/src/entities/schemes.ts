import { sql } from 'kysely';
import type { ViewDb } from '#libs/projector';
import { searchTables } from '../tables.js';

/** No entity counts twice. */
export interface EntityCount {
  readonly current: number;
  readonly deprecated: number;
  readonly merged: number;
}

/** By the scheme's name in lower case. A scheme without entities is absent. */
export async function countEntities(db: ViewDb): Promise<Map<string, EntityCount>> {
  const rows = await searchTables(db)
    .selectFrom('entity')
    .select([
      'scheme',
      sql<number>`count(*) filter (where survivor is null and not is_deprecated)::int`.as('current'),
      sql<number>`count(*) filter (where survivor is null and is_deprecated)::int`.as('deprecated'),
      sql<number>`count(survivor)::int`.as('merged'),
    ])
    .groupBy('scheme')
    .execute();
  return new Map(rows.map(({ scheme, ...count }) => [scheme, count]));
}

/** In rising order, those merged and deprecated too. A page that is not full is the last. */
export async function entityIdsOf(
  db: ViewDb,
  scheme: string,
  { after, limit }: { readonly after?: string; readonly limit: number },
): Promise<string[]> {
  const all = searchTables(db).selectFrom('entity').select('id').where('scheme', '=', scheme.toLowerCase());
  const rows = await (after ? all.where('id', '>', after) : all).orderBy('id').limit(limit).execute();
  return rows.map(({ id }) => id);
}
