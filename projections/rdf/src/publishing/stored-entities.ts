// What the default graph says of entities, whichever of their graphs says it.
import { sql } from 'kysely';
import type { Quad } from 'n3';
import { bigints } from '#libs/database';
import type { ViewDb } from '#libs/projector';
import { node, PREFIXES } from '#libs/rdf';
import { entityIriOf } from '#libs/vault';
import { isIn, type Profile } from '../entities/profiles.js';
import { entityIdAt } from '../mapping/meanings.js';
import { rdfTables } from '../store/tables.js';
import { idOf } from '../store/term-rows.js';
import { about, named } from './statements.js';
import { decoded, type StatementRow } from './stored-quads.js';

const IN_SCHEME = idOf(named('skos:inScheme'));
const MODIFIED = idOf(named('dcterms:modified'));

/** Of what has a description of its own. */
const HUB = /^\/id\/(entity\/[^/#]+$|object\/|vocabulary\/)/;

const LISTED_IN = named('crm:P71i_is_listed_in');
const TOP_CONCEPT_OF = named('skos:topConceptOf');

export interface Members {
  readonly ids: readonly string[];
  /** For the next page, unless this is the last. */
  readonly last?: string;
}

/** A page of a scheme's entities, the merged ones too, in no order that means anything. */
export async function membersOf(
  db: ViewDb,
  scheme: { iri: string; baseUrl: string },
  after: string | undefined,
  limit: number,
): Promise<Members> {
  const rows = await rdfTables(db)
    .selectFrom('triple')
    .select((eb) => ['s', eb.selectFrom('term').select('value').whereRef('id', '=', 's').as('iri')])
    .where('p', '=', IN_SCHEME)
    .where('o', '=', idOf(node(scheme.iri)))
    .$if(after !== undefined, (members) => members.where('s', '>', after ?? ''))
    .orderBy('s')
    .limit(limit)
    .execute();
  return { ids: rows.flatMap(({ iri }) => entityIdAt(iri ?? '', scheme.baseUrl) ?? []), last: rows[limit - 1]?.s };
}

/** The statements whose subjects these are, without those that lead into an object's graph. */
async function statementsAbout(db: ViewDb, iris: readonly string[], baseUrl: string): Promise<Quad[]> {
  const { rows } = await sql<StatementRow>`
    select found.* from unnest(${bigints(iris.map((iri) => idOf(node(iri))))}) as subject (id), lateral (
      select s, p, o from triple where s = subject.id offset 0
    ) as found`.execute(db);
  const quads = await decoded(db, rows);
  return quads.filter((quad) => staysOutOfObjects(quad, baseUrl));
}

const staysOutOfObjects = ({ object }: Quad, baseUrl: string): boolean =>
  object.termType === 'Literal' || !/^\/id\/object\/.*#/.test(pathOf(object.value, baseUrl));

/** Those, and all that is said of the names, events and other nodes that they lead to in CIDOC CRM. */
async function withTheirNodes(db: ViewDb, statements: readonly Quad[], baseUrl: string): Promise<Quad[]> {
  const seen = new Set(statements.map(({ subject }) => subject.value));
  const isPart = (iri: string): boolean => !HUB.test(pathOf(iri, baseUrl));

  const rounds = [statements];
  for (let last = statements; last.length > 0; rounds.push(last)) {
    const reached = last.flatMap(({ predicate, object }) =>
      object.termType === 'NamedNode' && isOfCrm(predicate.value) ? object.value : [],
    );
    last = await statementsAbout(
      db,
      reached.filter((iri) => isPart(iri) && !seen.has(iri) && seen.add(iri)),
      baseUrl,
    );
  }
  return rounds.flat();
}

const isOfCrm = (predicate: string): boolean => predicate.startsWith(PREFIXES.crm);
const pathOf = (iri: string, baseUrl: string): string => (iri.startsWith(baseUrl) ? iri.slice(baseUrl.length) : '');

/** Some entities in one model, each with all that any entity's graph says of it. */
export async function exportOf(db: ViewDb, ids: readonly string[], profile: Profile, baseUrl: string): Promise<Quad[]> {
  const iris = ids.map((id) => entityIriOf(baseUrl, id));
  const own = await statementsAbout(db, iris, baseUrl);
  const ofScheme = own.flatMap(({ subject, predicate, object }) => [
    ...(predicate.equals(TOP_CONCEPT_OF) ? about(object.value, { 'skos:hasTopConcept': node(subject.value) }) : []),
    ...(predicate.equals(LISTED_IN) ? about(object.value, { 'rdf:type': named('crm:E32_Authority_Document') }) : []),
  ]);
  const quads = profile === 'crm' ? await withTheirNodes(db, own, baseUrl) : own;
  return [...quads, ...ofScheme].filter((quad) => isIn(profile, quad));
}

/** What the graphs of other entities say of one: inverse relations, and what a merger has brought. */
export async function saidByOthers(db: ViewDb, entityId: string, baseUrl: string): Promise<Quad[]> {
  const iri = entityIriOf(baseUrl, entityId);
  const own = rdfTables(db).selectFrom('graph').select('g').where('object', '=', entityId);
  const rows = await rdfTables(db)
    .selectFrom('quad')
    .select(['s', 'p', 'o'])
    .distinct()
    .where('s', '=', idOf(node(iri)))
    .where('g', 'not in', own)
    .execute();
  return withTheirNodes(
    db,
    (await decoded(db, rows)).filter((quad) => staysOutOfObjects(quad, baseUrl)),
    baseUrl,
  );
}

/** When an entity of each scheme last changed, by the scheme's IRI. */
export async function schemeChanges(db: ViewDb): Promise<Map<string, string>> {
  const { rows } = await sql<{ scheme: string; time: string }>`
    select (select value from term where id = member.o) as scheme, max(time.value) as time
    from triple as member
    join triple as change on change.s = member.g and change.p = ${MODIFIED}::bigint
    join term as time on time.id = change.o
    where member.p = ${IN_SCHEME}::bigint
    group by member.o`.execute(db);
  return new Map(rows.map(({ scheme, time }) => [scheme, time]));
}
