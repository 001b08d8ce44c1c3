import type { Kysely } from 'kysely';
import { anyUuid, insertRows } from '#libs/database';
import { catalogueOf, CORE_FORMAT } from '#libs/formats';
import type { ObjectProjection, ViewDb } from '#libs/projector';
import { documentOf, type SearchDocument } from './document.js';

export function searchTables(db: ViewDb): Kysely<{ document: SearchDocument }> {
  return db.withTables<{ document: SearchDocument }>();
}

/** One row for each public object: its words, its facet values and its years. */
export const searchProjection: ObjectProjection = {
  name: 'search',
  kind: 'objects',
  basisOf: (registry) => `1 core ${catalogueOf(registry).get(CORE_FORMAT)?.newestVersion}`,
  // Readers wait for this view, so it must not be held up for more than a few seconds.
  mostObjectsInPlace: 5000,
  tables: `
    create table document (
      id uuid not null, sort_key text collate "C" not null, years int4multirange not null,
      facets text[] collate "C" not null, words tsvector not null, hit json not null
    );`,
  indexes: `
    alter table document add primary key (id);
    create index on document (sort_key, id);
    create index on document using gin (words);
    create index on document using gin (facets);`,

  insert: (db, objects) => insertRows(db, 'document', objects.map(documentOf)),

  async replace(db, objects, registry) {
    await this.remove(
      db,
      objects.map(({ id }) => id),
    );
    await this.insert(db, objects, registry);
  },

  async remove(db, ids) {
    await searchTables(db).deleteFrom('document').where('id', '=', anyUuid(ids)).execute();
  },
};
