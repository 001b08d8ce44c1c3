import { sql } from 'kysely';
import { anyUuid, insertRows, jsonOf } from '#libs/database';
import type { ObjectProjection, ViewDb } from '#libs/projector';
import { survivorOf } from '#libs/vault';
import { linkRowsOf } from '../link-ends.js';
import { noteChanges, searchTables } from '../tables.js';
import { entityRowOf, keyRowsOf, nameRowsOf } from './rows.js';

export const ENTITY_TABLES = `
  create table entity (
    id uuid primary key, scheme text not null, class text not null, is_deprecated boolean not null,
    merged_into uuid, survivor uuid, first_year integer, last_year integer,
    sort_key text collate "C" not null, card json not null
  );
  create index on entity (merged_into) where merged_into is not null;
  create table entity_name (
    entity uuid not null, is_preferred boolean not null, language text,
    lexemes tsvector not null, word_sets text[] not null, label text, label_words text[]
  );
  create table entity_key (entity uuid not null, key text not null, is_iri boolean not null);
  create table entity_link (source uuid not null, type text not null, target uuid not null, ordinal integer, details json);
  create table _entity_changes (id uuid primary key, serial bigint not null unique);`;

// A key may be longer than a B-tree allows.
export const ENTITY_INDEXES = `
  create index on entity (survivor) where survivor is not null;
  create index on entity (scheme, id);
  create index on entity (sort_key, id);
  create index on entity (scheme, class, is_deprecated, (survivor is null));
  create index on entity_name (entity);
  create index on entity_name using gin (lexemes) with (gin_pending_list_limit = 256);
  create index on entity_name ((label_words[1])) where label_words is not null;
  create index on entity_key (entity);
  create index on entity_key using hash (key);
  create index on entity_link (source);
  create index on entity_link (target);`;

/** Each entity's rows hold what it says itself. Only `survivor` depends on other entities. */
export const entityView: NonNullable<ObjectProjection['entities']> = {
  async write(db, entities, areNew) {
    const ids = entities.map(({ id }) => id);
    const former = areNew ? [] : await deleteRows(db, ids);
    await insertRows(db, 'entity', entities.map(entityRowOf));
    await insertRows(db, 'entity_name', entities.flatMap(nameRowsOf));
    await insertRows(db, 'entity_key', entities.flatMap(keyRowsOf));
    await insertRows(db, 'entity_link', entities.flatMap(linkRowsOf));
    await settle(db, ids, former);
  },

  async remove(db, ids) {
    await settle(db, ids, await deleteRows(db, ids));
  },
};

/** Gives the survivors that they had. */
async function deleteRows(db: ViewDb, ids: readonly string[]): Promise<string[]> {
  const rows = await searchTables(db)
    .with('unnamed', (query) => query.deleteFrom('entity_name').where('entity', '=', anyUuid(ids)))
    .with('unkeyed', (query) => query.deleteFrom('entity_key').where('entity', '=', anyUuid(ids)))
    .with('unlinked', (query) => query.deleteFrom('entity_link').where('source', '=', anyUuid(ids)))
    .deleteFrom('entity')
    .where('id', '=', anyUuid(ids))
    .returning('survivor')
    .execute();
  return rows.flatMap(({ survivor }) => survivor ?? []);
}

/** Finds the survivor of each merger that passes through these entities. A survivor changes with what it stands for. */
async function settle(db: ViewDb, ids: readonly string[], formerSurvivors: readonly string[]): Promise<void> {
  const { rows } = await sql<{ id: string; merged_into: string }>`
    with recursive behind as (
      select id, merged_into from entity
      where merged_into is not null and (id = ${anyUuid(ids)} or merged_into = ${anyUuid(ids)})
      union select entity.id, entity.merged_into from entity join behind on entity.merged_into = behind.id
    ), ahead as (
      select * from behind
      union select entity.id, entity.merged_into from entity join ahead on entity.id = ahead.merged_into
      where entity.merged_into is not null
    )
    select * from ahead`.execute(db);

  const mergers = new Map(rows.map(({ id, merged_into }) => [id, merged_into]));
  const settled = await Promise.all(
    rows.map(async ({ id }) => ({ id, survivor: await survivorOf(id, async (each) => mergers.get(each)) })),
  );
  if (settled.length > 0) {
    await sql`
      update entity set survivor = nullif(settled.survivor, settled.id)
      from json_to_recordset(${jsonOf(settled)}) as settled (id uuid, survivor uuid)
      where entity.id = settled.id and entity.survivor is distinct from nullif(settled.survivor, settled.id)`.execute(
      db,
    );
  }
  const changed = new Set([...ids, ...formerSurvivors, ...settled.flatMap(({ id, survivor }) => [id, survivor])]);
  await noteChanges(db, '_entity_changes', [...changed]);
}
