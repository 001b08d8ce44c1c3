import { anyUuid, insertRows } from '#libs/database';
import { catalogueOf, CORE_FORMAT } from '#libs/formats';
import { mapPolitely, type ObjectProjection, type ViewDb } from '#libs/projector';
import { documentOf, type SearchDocument } from './document.js';
import { ENTITY_INDEXES, ENTITY_TABLES, entityView } from './entities/view.js';
import { type LinkRow, linkRowsOf } from './link-ends.js';
import { noteChanges, searchTables } from './tables.js';

interface Rendering {
  readonly document: SearchDocument;
  readonly links: readonly LinkRow[];
}

/** Rows for each public object and each entity, and the order in which they changed, which the indexes in memory follow. */
export const searchProjection: ObjectProjection<Rendering> = {
  name: 'search',
  kind: 'objects',
  version: 3,
  isPrompt: true,
  dependsOn: (registry) => [catalogueOf(registry).get(CORE_FORMAT)?.edition],
  // Readers wait for this view, so it must not be held up for more than a few seconds.
  mostObjectsInPlace: 5000,
  tables: `
    create table document (
      id uuid not null, institution text not null, sort_key text collate "C" not null,
      hit json not null, entry json not null
    );
    create table link (source uuid not null, type text not null, target uuid not null, ordinal integer, details json);
    create table _changes (id uuid primary key, serial bigint not null unique);
    ${ENTITY_TABLES}`,
  indexes: `
    alter table document add primary key (id);
    create index on document (sort_key, id);
    create index on document (institution, sort_key, id);
    create index on link (source);
    create index on link (target);
    ${ENTITY_INDEXES}`,
  entities: entityView,

  render: (objects) => mapPolitely(objects, (object) => ({ document: documentOf(object), links: linkRowsOf(object) })),

  async insert(db, renderings) {
    await insertRows(
      db,
      'document',
      renderings.map(({ document }) => document),
    );
    await insertRows(
      db,
      'link',
      renderings.flatMap(({ links }) => links),
    );
    await noteChanges(db, '_changes', idsOf(renderings));
  },

  async replace(db, renderings) {
    await deleteRows(db, idsOf(renderings));
    await this.insert(db, renderings);
  },

  async remove(db, ids) {
    await deleteRows(db, ids);
    await noteChanges(db, '_changes', ids);
  },
};

async function deleteRows(db: ViewDb, ids: readonly string[]): Promise<void> {
  await searchTables(db)
    .with('unlinked', (query) => query.deleteFrom('link').where('source', '=', anyUuid(ids)))
    .deleteFrom('document')
    .where('id', '=', anyUuid(ids))
    .execute();
}

const idsOf = (renderings: readonly Rendering[]): string[] => renderings.map(({ document }) => document.id);
