import { sql } from 'kysely';
import { anyUuid, insertRows } from '#libs/database';
import { type ChangeProjection, mapPolitely, type ViewDb } from '#libs/projector';
import { rowsOf } from './rows.js';
import { INDEXES, TABLES, tablesOf } from './tables.js';

/** Headers alone. A record's metadata is made on request, from the object as it stands. */
export const oaiProjection: ChangeProjection = {
  name: 'oai',
  kind: 'changes',
  version: 3,
  mostObjectsInPlace: 5000,
  tables: TABLES,
  indexes: INDEXES,

  async write(db, pasts) {
    const rows = await mapPolitely(pasts, rowsOf);
    const [headers, parts] = [rows.flatMap((each) => each.headers), rows.flatMap((each) => each.parts)];
    const ids = anyUuid(pasts.map(({ id }) => id));

    const old = await tablesOf(db)
      .deleteFrom('header')
      .where('object', '=', ids)
      .returning(['object', 'departed', 'switched_at'])
      .execute();
    if (old.length > 0) await tablesOf(db).deleteFrom('part').where('object', '=', ids).execute();
    await insertRows(db, 'header', headers);
    await insertRows(db, 'part', parts);

    const before = new Map(old.filter(({ departed }) => !departed).map((row) => [row.object, row.switched_at]));
    const switched = headers.filter((row) => !row.departed && row.switched_at !== before.get(row.object));
    await stampParts(db, objectsOf(parts), objectsOf(switched));
  },

  async rebase(db, time) {
    await tablesOf(db)
      .updateTable('header')
      .set({ changed_at: time, datestamp: sql`greatest(datestamp, ${time})` })
      .where('deleted', '=', false)
      .where('changed_at', '<', time)
      .execute();
  },
};

const objectsOf = (rows: readonly { object: string }[]): string[] => rows.map(({ object }) => object);

/** A record names its whole only while that is public, so it changes when the whole comes or goes. */
async function stampParts(db: ViewDb, parts: readonly string[], wholes: readonly string[]): Promise<void> {
  const ofWholes = await tablesOf(db)
    .selectFrom('part')
    .select('object')
    .where('whole', '=', anyUuid(wholes))
    .execute();
  const ids = [...parts, ...objectsOf(ofWholes)];
  if (ids.length === 0) return;

  await tablesOf(db)
    .updateTable('header')
    .set((eb) => ({
      datestamp: eb.fn<string>('greatest', [
        'changed_at',
        eb
          .selectFrom('part')
          .innerJoin('header as whole', 'whole.object', 'part.whole')
          .whereRef('part.object', '=', 'header.object')
          .select(({ fn }) => fn.max('whole.switched_at').as('switched_at')),
      ]),
    }))
    .where('object', '=', anyUuid(ids))
    .where('departed', '=', false)
    .execute();
}
