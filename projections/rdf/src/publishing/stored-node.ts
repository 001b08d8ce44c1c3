// What the default graph says of any node. A page costs the same however many records refer to the node.
import { sql } from 'kysely';
import type { Quad } from 'n3';
import { bigints } from '#libs/database';
import { decodeCursor, type Paging } from '#libs/paging';
import type { ViewDb } from '#libs/projector';
import { node, RDFS_LABEL } from '#libs/rdf';
import { rdfTables } from '../store/tables.js';
import { idOf } from '../store/term-rows.js';
import { wholeOf } from './iris.js';
import { about, type Description, named } from './statements.js';
import { decoded, LEAST_ID, type StatementRow } from './stored-quads.js';

const OWN_STATEMENTS_A_PAGE = 1000;

/** The first statement of a page: whether the node is its subject or its object, its predicate, and its other end. */
type Start = readonly [side: 's' | 'o', predicate: string, other: string];

const isId = (part: unknown): boolean =>
  typeof part === 'string' && /^-?\d{1,19}$/.test(part) && BigInt.asIntN(64, BigInt(part)) === BigInt(part);
const isSide = (part: unknown): boolean => part === 's' || part === 'o';

/** The node's own statements come first, and then those that refer to it. Nothing if no public record uses it. */
export async function describeStored(db: ViewDb, iri: string, paging: Paging): Promise<Description | undefined> {
  const [side, ...from] = startOf(paging);
  const id = idOf(node(iri));
  if (!(await rdfTables(db).selectFrom('term').select('id').where('id', '=', id).executeTakeFirst())) return undefined;

  const own = side === 's' ? await statementsOf(db, id, from) : [];
  const moreOwn = own[OWN_STATEMENTS_A_PAGE];
  const referring = moreOwn ? [] : await referencesTo(db, id, side === 'o' ? from : undefined, paging.limit + 1);
  const moreReferring = referring[paging.limit];
  const next: Start | undefined = moreOwn
    ? ['s', moreOwn.p, moreOwn.o]
    : moreReferring && ['o', moreReferring.p, moreReferring.s];

  const quads = await decoded(db, own.slice(0, OWN_STATEMENTS_A_PAGE));
  const references = await decoded(db, referring.slice(0, paging.limit));
  if (await isPredicate(db, id)) quads.push(...about(iri, { 'rdf:type': named('rdf:Property') }));
  return { iri, quads, references, labels: await labelsFor(db, iri, [...quads, ...references]), next: cursorOf(next) };
}

/** As `describeStored`, without the node's own statements. */
export function describeReferences(
  db: ViewDb,
  iri: string,
  { limit, cursor }: Paging,
): Promise<Description | undefined> {
  return describeStored(db, iri, { limit, cursor: cursor ?? cursorOf(['o', LEAST_ID, LEAST_ID]) });
}

function startOf({ cursor }: Paging): Start {
  if (!cursor) return ['s', LEAST_ID, LEAST_ID];
  const [side, predicate, other] = decodeCursor(cursor, [isSide, isId, isId]);
  return [side === 's' ? 's' : 'o', String(predicate), String(other)];
}

function cursorOf(start: Start | undefined): string | undefined {
  return start && Buffer.from(JSON.stringify(start)).toString('base64url');
}

function statementsOf(db: ViewDb, id: string, [p, o]: readonly string[]): Promise<StatementRow[]> {
  return rdfTables(db)
    .selectFrom('triple')
    .select(['s', 'p', 'o'])
    .where('s', '=', id)
    .where(sql<boolean>`(p, o) >= (${p}::bigint, ${o}::bigint)`)
    .orderBy('p')
    .orderBy('o')
    .limit(OWN_STATEMENTS_A_PAGE + 1)
    .execute();
}

/** Steps from predicate to predicate in the index on (p, o, s), so that it never sorts all of a node's references. */
async function referencesTo(
  db: ViewDb,
  id: string,
  from: readonly string[] | undefined,
  limit: number,
): Promise<StatementRow[]> {
  const [p, s] = from ?? [LEAST_ID, LEAST_ID];
  const { rows } = await sql<StatementRow>`
    with recursive predicate (p) as (
      select min(p) from triple where p >= ${p}::bigint
      union all
      select (select min(p) from triple where p > predicate.p) from predicate where p is not null
    )
    select found.* from predicate, lateral (
      select s, p, o from triple
      where p = predicate.p and o = ${id}::bigint
        and s >= case when predicate.p = ${p}::bigint then ${s}::bigint else ${LEAST_ID}::bigint end
      order by s limit ${limit}
    ) as found
    order by found.p, found.s limit ${limit}`.execute(db);
  return rows;
}

async function isPredicate(db: ViewDb, id: string): Promise<boolean> {
  const first = await rdfTables(db)
    .selectFrom('triple')
    .select('p')
    .where('p', '>=', id)
    .orderBy('p')
    .limit(1)
    .executeTakeFirst();
  return first?.p === id;
}

/** One label for each node mentioned, and for the object that a node such as `#production` belongs to. */
export async function labelsFor(db: ViewDb, iri: string, quads: readonly Quad[]): Promise<Quad[]> {
  const mentioned = quads.flatMap(({ subject, object }) => [subject, object]);
  const iris = mentioned.flatMap(({ termType, value }) => (termType === 'NamedNode' ? [value, wholeOf(value)] : []));
  const ids = [...new Set([iri, ...iris])].map((each) => idOf(node(each)));
  const { rows } = await sql<StatementRow>`
    select label.* from unnest(${bigints(ids)}) as mentioned (id), lateral (
      select s, p, o from triple where s = mentioned.id and p = ${idOf(RDFS_LABEL)}::bigint order by o limit 1
    ) as label`.execute(db);
  return decoded(db, rows);
}
