import type { ViewDb } from '#libs/projector';
import { searchTables } from '../tables.js';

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
