import { hash } from 'node:crypto';
import { type Kysely, sql } from 'kysely';
import { anyUuid, bigints, insertRows } from '#libs/database';
import { catalogueOf, CORE_FORMAT, ENTITY_FORMAT } from '#libs/formats';
import { type EntityView, mapPolitely, type ObjectProjection, type ViewDb } from '#libs/projector';
import { preferenceOf } from '#libs/vault';
import { renderEntities } from './entities/render.js';
import type { Graph, GraphKeeper, GraphRow } from './graph-keeper.js';
import { rootOf } from './mapping/subject.js';
import { addReferences, misledBy, REFERENCE_TABLES, removeReferences } from './references.js';
import { renderAmong } from './render.js';
import { idOf } from './store/term-rows.js';
import { entityMarkOf, objectMarkOf, type Rendering } from './surroundings.js';

type Rendered = GraphRow & { readonly graph: Graph };

export interface DigestedRendering extends Pick<Rendering, 'id' | 'marks'> {
  readonly graphs: readonly Rendered[];
}

const tables = (db: ViewDb): Kysely<{ graph: GraphRow }> => db.withTables<{ graph: GraphRow }>();

/** The public objects and the entities as named graphs. Only those that have changed are handed to the keeper again. */
export function graphProjection(
  name: string,
  keeper: GraphKeeper,
): ObjectProjection<DigestedRendering> & { entities: EntityView } {
  const write = async (db: ViewDb, gone: readonly GraphRow[], added: readonly Rendered[]): Promise<void> => {
    const names = gone.map(({ g }) => g);
    if (names.length > 0)
      await tables(db)
        .deleteFrom('graph')
        .where('g', '=', sql<string>`any(${bigints(names)})`)
        .execute();
    await insertRows(
      db,
      'graph',
      added.map(({ g, name: graphName, object, digest }) => ({ g, name: graphName, object, digest })),
    );
    await keeper.write(
      db,
      gone,
      added.map(({ graph }) => graph),
    );
  };

  /** @param replaced the hubs whose graphs are to go, but for those that come again unchanged */
  const show = async (
    db: ViewDb,
    renderings: readonly DigestedRendering[],
    replaced: readonly string[],
  ): Promise<void> => {
    const wanted = renderings.flatMap(({ graphs }) => graphs);
    const stored = replaced.length > 0 ? await storedGraphs(db, replaced) : [];
    await write(db, without(stored, wanted), without(wanted, stored));
    if (replaced.length > 0) await removeReferences(db, replaced);
    await addReferences(db, renderings);
  };

  return {
    name,
    kind: 'objects',
    version: 5,
    dependsOn: (registry) => [
      ...[CORE_FORMAT, ENTITY_FORMAT].map((format) => catalogueOf(registry).get(format)?.edition),
      registry.baseUrl,
      JSON.stringify(preferenceOf(registry).rules),
    ],
    // No reader waits for this view, and a replay in place spares it the core graphs, which are most of it.
    mostObjectsInPlace: 200_000,
    tables: `
      create table graph (g bigint not null, name text not null, object uuid not null, digest text not null);
      ${REFERENCE_TABLES}
      ${keeper.tables}`,
    indexes: `
      alter table graph add primary key (g);
      create index on graph (object);
      ${keeper.indexes}`,

    render: async (objects, { baseUrl }, ...others) => digested(await renderAmong(objects, baseUrl, ...others)),
    insert: (db, renderings) => show(db, renderings, []),
    replace: (db, renderings) => show(db, renderings, idsOf(renderings)),
    remove: (db, ids) => show(db, [], ids),
    misledBy: (db, objects) =>
      misledBy(
        db,
        'object',
        [...objects].map(([id, object]) => [id, objectMarkOf(object && rootOf(object))]),
      ),

    entities: {
      write: async (db, entities, areNew, registry, others) =>
        show(db, await digested(await renderEntities(entities, registry, others)), areNew ? [] : idsOf(entities)),
      remove: (db, ids) => show(db, [], ids),
      misledBy: (db, entities) =>
        misledBy(
          db,
          'entity',
          entities.map((entity) => [entity.id, entityMarkOf(entity)]),
        ),
    },
  };
}

const idsOf = (hubs: readonly { readonly id: string }[]): string[] => hubs.map(({ id }) => id);

function storedGraphs(db: ViewDb, objectIds: readonly string[]): Promise<GraphRow[]> {
  return tables(db).selectFrom('graph').selectAll().where('object', '=', anyUuid(objectIds)).execute();
}

function digested(renderings: readonly Rendering[]): Promise<DigestedRendering[]> {
  return mapPolitely(renderings, ({ id, marks, graphs }) => ({
    id,
    marks,
    graphs: graphs.map((graph) => renderedOf(id, graph)),
  }));
}

function renderedOf(hubId: string, graph: Graph): Rendered {
  // No stored text holds a NUL.
  const triples = graph.quads.map(({ subject, predicate, object }) => `${subject.id}\0${predicate.id}\0${object.id}`);
  const digest = hash('sha256', triples.join('\0'), 'base64url');
  return { graph, g: idOf(graph.name), name: graph.name.value, object: hubId, digest };
}

function without<Row extends GraphRow>(graphs: readonly Row[], others: readonly GraphRow[]): Row[] {
  const digests = new Map(others.map(({ g, digest }) => [g, digest]));
  return graphs.filter(({ g, digest }) => digests.get(g) !== digest);
}
