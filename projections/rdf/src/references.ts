// Which hubs' graphs depend on which other hubs, and what those were taken to be.
import { type Kysely, sql } from 'kysely';
import { anyUuid, insertRows, jsonOf } from '#libs/database';
import type { HubKind } from '#libs/link-types';
import type { ViewDb } from '#libs/projector';
import type { Mark, Rendering } from './surroundings.js';

interface Reference {
  source: string;
  target: string;
  standing: string;
}

export const REFERENCE_TABLES = `
  create table reference (source uuid not null, target uuid not null, standing text not null);
  create index on reference (source);
  create index on reference (target, standing);`;

const tables = (db: ViewDb): Kysely<{ reference: Reference }> => db.withTables<{ reference: Reference }>();

export function addReferences(db: ViewDb, renderings: readonly Pick<Rendering, 'id' | 'marks'>[]): Promise<void> {
  const rows = renderings.flatMap(({ id, marks }) =>
    marks.map(([target, standing]) => ({ source: id, target, standing })),
  );
  return insertRows(db, 'reference', rows);
}

export async function removeReferences(db: ViewDb, sources: readonly string[]): Promise<void> {
  await tables(db).deleteFrom('reference').where('source', '=', anyUuid(sources)).execute();
}

/**
 * The hubs that took one of these for something else than it is. An IRI may give an object's ID as an entity's, or the
 * other way round, and is right that there is none.
 */
export async function misledBy(db: ViewDb, kind: HubKind, marks: readonly Mark[]): Promise<string[]> {
  const otherKind = kind === 'object' ? 'entity' : 'object';
  const actual = jsonOf(marks.map(([id, standing]) => ({ id, standing })));
  const { rows } = await sql<{ source: string }>`
    select distinct source from json_to_recordset(${actual}) as actual (id uuid, standing text), lateral (
      select source from reference
      where target = actual.id and standing <> actual.standing and standing <> ${otherKind} offset 0
    ) as outdated`.execute(db);
  return rows.map(({ source }) => source);
}
