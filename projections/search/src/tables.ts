import { type Kysely, type RawBuilder, sql } from 'kysely';
import { jsonOf } from '#libs/database';
import type { ViewDb } from '#libs/projector';
import type { SearchDocument } from './document.js';
import type { EntityRow, KeyRow, NameRow } from './entities/rows.js';
import type { LinkRow } from './link-ends.js';

interface Change {
  id: string;
  serial: string;
}

export interface SearchTables {
  document: SearchDocument;
  link: LinkRow;
  entity: EntityRow;
  entity_name: NameRow;
  entity_key: KeyRow;
  entity_link: LinkRow;
  _changes: Change;
  _entity_changes: Change;
}

export function searchTables(db: ViewDb): Kysely<SearchTables> {
  return db as unknown as Kysely<SearchTables>;
}

/** Any texts as one parameter. */
export const textArray = (texts: Iterable<string>): RawBuilder<string[]> =>
  sql`array(select json_array_elements_text(${jsonOf([...texts])}))`;

export const anyText = (texts: Iterable<string>): RawBuilder<string> => sql`any(${textArray(texts)})`;

/**
 * A generation has one writer at a time, so serials rise in the order of commits. They never fall behind the clock: a
 * crash of the database may undo a view's last commits, and what is then done again must look new to every reader.
 */
export async function noteChanges(
  db: ViewDb,
  name: '_changes' | '_entity_changes',
  ids: readonly string[],
): Promise<void> {
  const table = sql.table(name);
  await sql`
    insert into ${table}
    select id::uuid, (select greatest(max(serial), extract(epoch from clock_timestamp()) * 1e6) from ${table}) + place
    from string_to_table(${ids.join()}, ',') with ordinality as changed (id, place)
    on conflict (id) do update set serial = excluded.serial`.execute(db);
}
