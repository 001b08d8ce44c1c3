import type { PublicObject } from '#libs/access';
import { catalogueOf, CORE_FORMAT } from '#libs/formats';
import type { ObjectProjection } from '#libs/projector';
import type { Registry } from '#libs/vault';
import {
  addGraphs,
  type GraphRow,
  INDEXES,
  removeGraphs,
  type StoredGraph,
  storedGraphs,
  TABLES,
  toStored,
} from './quad-store.js';
import { graphsOf } from './render.js';

/** The public objects as quads. Only the graphs that have changed are written again. */
export const rdfProjection: ObjectProjection = {
  name: 'rdf',
  kind: 'objects',
  version: 1,
  dependsOn: (registry) => [catalogueOf(registry).get(CORE_FORMAT)?.edition, registry.baseUrl],
  // No reader waits for this view, and a replay in place spares it the core graphs, which are most of it.
  mostObjectsInPlace: 200_000,
  tables: TABLES,
  indexes: INDEXES,

  insert: (db, objects, registry) => addGraphs(db, render(objects, registry)),

  async replace(db, objects, registry) {
    const wanted = render(objects, registry);
    const stored = await storedGraphs(
      db,
      objects.map(({ id }) => id),
    );
    await removeGraphs(db, without(stored, wanted));
    await addGraphs(db, without(wanted, stored));
  },

  async remove(db, ids) {
    await removeGraphs(db, await storedGraphs(db, ids));
  },
};

function render(objects: readonly PublicObject[], { baseUrl }: Registry): StoredGraph[] {
  return objects.flatMap((object) => graphsOf(object, baseUrl).map((graph) => toStored(object.id, graph)));
}

function without<Row extends GraphRow>(graphs: readonly Row[], others: readonly GraphRow[]): Row[] {
  const digests = new Map(others.map(({ g, digest }) => [g, digest]));
  return graphs.filter(({ g, digest }) => digests.get(g) !== digest);
}
