import { sql } from 'kysely';
import { decodeCursor, isText, isUuid, type Page, type Paging, pageOf } from '#libs/paging';
import type { ViewDb } from '#libs/projector';
import { searchTables } from './tables.js';

/** The IDs of the public objects, by title. It needs no index in memory. */
export async function listObjectIds(
  db: ViewDb,
  institution: string | undefined,
  { cursor, limit }: Paging,
): Promise<Page<string>> {
  const all = searchTables(db).selectFrom('document');
  const listed = institution ? all.where('institution', '=', institution) : all;
  const { total } = await listed.select((eb) => eb.fn.countAll<string>().as('total')).executeTakeFirstOrThrow();

  const after = cursor && decodeCursor(cursor, [isText, isUuid]);
  const rest = after ? listed.where(sql<boolean>`(sort_key, id) > (${after[0]}, ${after[1]})`) : listed;
  const rows = await rest
    .select(['id', 'sort_key'])
    .orderBy('sort_key')
    .orderBy('id')
    .limit(limit + 1)
    .execute();
  const page = pageOf(rows, limit, Number(total), (last) => [last.sort_key, last.id]);
  return { ...page, items: page.items.map(({ id }) => id) };
}

export async function allObjectIds(db: ViewDb, institution: string): Promise<string[]> {
  const listed = searchTables(db).selectFrom('document').where('institution', '=', institution);
  return (await listed.select('id').orderBy('sort_key').orderBy('id').execute()).map(({ id }) => id);
}
