import { readFileSync } from 'node:fs';
import { sql } from 'kysely';
import { decodeCursor, isInteger, isText, isUuid, type Page, type Paging, pageOf } from '#libs/paging';
import type { ViewDb } from '#libs/projector';
import { shippedFile } from '#libs/release';
import type { Hit } from './document.js';
import { searchTables } from './projection.js';

const DECLARED = JSON.parse(readFileSync(shippedFile('vault-schema', 'link-types.json'), 'utf8')) as Record<
  string,
  { inverse: string }
>;
const INVERSES = Object.fromEntries(Object.entries(DECLARED).map(([type, { inverse }]) => [type, inverse]));

export const LINK_TYPES: readonly string[] = Object.entries(INVERSES).flat();

/** A link as seen from one of its ends. */
export interface ListedLink {
  readonly type: string;
  readonly order?: number;
  readonly object: Pick<Hit, 'id' | 'institution' | 'localId' | 'title'>;
}

/** An object's links to public objects, and theirs to it under the inverse names, by type and order. */
export async function listLinks(
  db: ViewDb,
  id: string,
  { type, cursor, limit }: Paging & { readonly type?: string },
): Promise<Page<ListedLink>> {
  const tables = searchTables(db);
  const ordinal = sql<number>`coalesce(ordinal, 0)`.as('ordinal');
  const inverse = sql<string>`${JSON.stringify(INVERSES)}::text::jsonb ->> type`.as('type');
  const ends = tables
    .selectFrom('link')
    .select(['type', ordinal, 'target as other'])
    .where('source', '=', id)
    .unionAll(tables.selectFrom('link').select([inverse, ordinal, 'source as other']).where('target', '=', id));
  const all = tables.selectFrom(ends.as('ends')).innerJoin('document', 'document.id', 'other');
  const listed = type ? all.where('type', '=', type) : all;
  const { total } = await listed.select((eb) => eb.fn.countAll<string>().as('total')).executeTakeFirstOrThrow();

  const after = cursor && decodeCursor(cursor, [isText, isInteger, isUuid]);
  const rest = after
    ? listed.where(sql<boolean>`(type, ordinal, other) > (${after[0]}, ${after[1]}, ${after[2]})`)
    : listed;
  const rows = await rest
    .select(['type', 'ordinal', 'other', 'hit'])
    .orderBy('type')
    .orderBy('ordinal')
    .orderBy('other')
    .limit(limit + 1)
    .execute();
  const page = pageOf(rows, limit, Number(total), (last) => [last.type, last.ordinal, last.other]);
  const items = page.items.map((row) => {
    const { institution, localId, title } = row.hit;
    return { type: row.type, order: row.ordinal || undefined, object: { id: row.other, institution, localId, title } };
  });
  return { ...page, items };
}
