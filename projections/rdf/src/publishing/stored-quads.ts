import { sql } from 'kysely';
import { DataFactory, type Literal, type NamedNode, type Quad } from 'n3';
import { anyUuid, bigints } from '#libs/database';
import type { ViewDb } from '#libs/projector';
import { type QuadRow, rdfTables } from '../store/tables.js';
import { termOf } from '../store/term-rows.js';

export type StatementRow = Omit<QuadRow, 'g'> & Partial<Pick<QuadRow, 'g'>>;

/** The least ID that a term can have. */
export const LEAST_ID = String(-(2n ** 63n));

/** Gives rows their terms, each of which is fetched once. A row without a graph is in the default one. */
export async function decoded(db: ViewDb, rows: readonly StatementRow[]): Promise<Quad[]> {
  if (rows.length === 0) return [];
  const ids = new Set(rows.flatMap(({ g, s, p, o }) => [g ?? s, s, p, o]));
  const found = await rdfTables(db)
    .selectFrom('term')
    .select(['id', 'kind', 'value', 'datatype', 'language'])
    .where('id', '=', sql<string>`any(${bigints([...ids])})`)
    .execute();
  const terms = new Map(found.map((row) => [row.id, termOf(row)]));
  const term = (id: string): NamedNode | Literal => {
    const known = terms.get(id);
    if (!known) throw new Error(`The RDF view uses the term ${id}, and does not hold it.`);
    return known;
  };
  const iri = (id: string): NamedNode => term(id) as NamedNode;
  return rows.map(({ g, s, p, o }) => DataFactory.quad(iri(s), iri(p), term(o), g ? iri(g) : undefined));
}

export async function quadsOfObjects(db: ViewDb, objectIds: readonly string[]): Promise<Quad[]> {
  const tables = rdfTables(db);
  const graphs = await tables.selectFrom('graph').select('g').where('object', '=', anyUuid(objectIds)).execute();
  const names = bigints(graphs.map(({ g }) => g));
  const rows = await tables
    .selectFrom('quad')
    .select(['g', 's', 'p', 'o'])
    .where('g', '=', sql<string>`any(${names})`)
    .execute();
  return decoded(db, rows);
}

/** The public objects and the entities, in the order of their IDs. */
export async function objectsInGraphAfter(db: ViewDb, after: string | undefined, limit: number): Promise<string[]> {
  const rows = await rdfTables(db)
    .selectFrom('graph')
    .select('object')
    .distinct()
    .$if(after !== undefined, (graphs) => graphs.where('object', '>', after ?? ''))
    .orderBy('object')
    .limit(limit)
    .execute();
  return rows.map(({ object }) => object);
}
