import { type RawBuilder, sql } from 'kysely';
import { bigints, jsonOf } from '#libs/database';
import type { ViewDb } from '#libs/projector';
import type { Graph, GraphKeeper, GraphRow } from '../graph-keeper.js';
import { FUNCTIONS } from './functions.js';
import { INDEXES, type QuadRow, TABLES } from './tables.js';
import { type TermRow, TermRows } from './term-rows.js';

export const quadStore: GraphKeeper = {
  tables: TABLES + FUNCTIONS,
  indexes: INDEXES,
  async write(db, gone, added) {
    // For a look-up with `limit 1`, the planner would scan a table in hope of an early hit, and most look-ups have none.
    await sql`set local enable_seqscan = off`.execute(db);
    if (gone.length > 0) await removeGraphs(db, gone);
    if (added.length > 0) await addGraphs(db, added);
  },
};

async function addGraphs(db: ViewDb, graphs: readonly Graph[]): Promise<void> {
  const terms = new TermRows();
  const lowestFirst = graphs
    .map(({ name, quads }) => ({ g: terms.idOf(name), quads }))
    .sort((a, b) => (BigInt(a.g) < BigInt(b.g) ? -1 : 1));
  const [firsts, echoes]: [QuadRow[], QuadRow[]] = [[], []];
  /** By predicate and object, the subjects. */
  const said = new Map<string, Map<string, Set<string>>>();
  for (const { g, quads } of lowestFirst) {
    for (const { subject, predicate, object } of quads) {
      const row = { g, s: terms.idOf(subject), p: terms.idOf(predicate), o: terms.idOf(object) };
      const byObject = said.get(row.p) ?? new Map<string, Set<string>>();
      const subjects = byObject.get(row.o) ?? new Set<string>();
      (subjects.has(row.s) ? echoes : firsts).push(row);
      said.set(row.p, byObject.set(row.o, subjects.add(row.s)));
    }
  }

  await addTerms(db, terms.rows);
  await sql`
    with offered as materialized (
      select new.*, held.ctid as place, held.g as holder
      from ${asTable(firsts)} as new (g, s, p, o)
      left join lateral (select ctid, g from triple where s = new.s and p = new.p and o = new.o limit 1) as held on true
    ), displaced as (
      delete from triple where ctid = any(array(select place from offered where g < holder))
    ), added as (
      insert into triple select g, s, p, o from offered where holder is null or g < holder
    )
    insert into echo
    select greatest(g, holder), s, p, o from offered where holder is not null
    union all select * from ${asTable(echoes)}`.execute(db);
}

function asTable(rows: readonly QuadRow[]): RawBuilder<QuadRow> {
  const columns = (['g', 's', 'p', 'o'] as const).map((column) => bigints(rows.map((row) => row[column])));
  return sql`unnest(${sql.join(columns)})`;
}

/** Two different terms with one ID would be mixed up for good, so the object that brings the second is refused. */
async function addTerms(db: ViewDb, terms: readonly TermRow[]): Promise<void> {
  const { rows: clashes } = await sql<{ value: string }>`
    with offered as materialized (
      select new.*, (
        select (kind, value, datatype, language) is not distinct from (new.kind, new.value, new.datatype, new.language)
        from term where id = new.id
      ) as is_same
      from json_populate_recordset(null::term, ${jsonOf(terms)}) as new
    ), added as (
      insert into term select id, kind, value, datatype, language, type, num from offered where is_same is null
    )
    select value from offered where not is_same`.execute(db);
  if (clashes[0]) throw new Error(`The term "${clashes[0].value}" has the same hash as another.`);
}

/**
 * Terms that nothing uses any more go too, so that no text outlives its being public. Two look-ups ask for the next row
 * in an index's order, since for an equal one the planner may search a whole other index.
 */
async function removeGraphs(db: ViewDb, graphs: readonly GraphRow[]): Promise<void> {
  const ids = graphs.map(({ g }) => g);
  await sql`delete from echo where g = any(${bigints(ids)})`.execute(db);
  const { rows } = await sql<{ id: string }>`
    with gone as (
      delete from triple where g = any(${bigints(ids)}) returning s, p, o
    ), heirs as (
      delete from echo where ctid = any(array(
        select next.ctid from gone, lateral (
          select ctid, s, p, o from echo where (s, p, o) >= (gone.s, gone.p, gone.o) order by s, p, o, g limit 1
        ) as next
        where (next.s, next.p, next.o) = (gone.s, gone.p, gone.o)
      )) returning *
    ), promoted as (
      insert into triple select * from heirs
    )
    select distinct unnest(array[s, p, o]) as id from gone`.execute(db);

  // Each look-up stays a subquery of its own, which the planner cannot turn into a scan of all quads.
  await sql`
    delete from term
    where id = any(${bigints([...ids, ...rows.map(({ id }) => id)])})
      and (select 1 from triple where s = term.id limit 1) is null
      and (select 1 from quad where g = term.id limit 1) is null
      and (select p from triple where p >= term.id order by p limit 1) is distinct from term.id
      and (select 1 from triple where o = term.id limit 1) is null`.execute(db);
}
