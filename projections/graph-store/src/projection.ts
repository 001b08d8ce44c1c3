import { hash } from 'node:crypto';
import type { GraphStoreAddress } from '#libs/addresses';
import { type EntityView, type Means, type ObjectProjection, type OutsideProjection } from '#libs/projector';
import { graphProjection } from '#projections/rdf';
import { storeKeeper } from './keeper.js';
import { Ledger } from './ledger.js';
import { recall } from './recall.js';
import { StoreClient } from './store-client.js';

const NAME = 'graph_store';

/** Keeps a server of the SPARQL Graph Store Protocol in step with the public graphs. */
export function graphStoreProjection(address: GraphStoreAddress): OutsideProjection {
  return { name: NAME, kind: 'outside', open: (means) => open(address, means) };
}

function open(address: GraphStoreAddress, { aside, stopping }: Means): ObjectProjection {
  const graphs = graphProjection(NAME, storeKeeper(new StoreClient(address, stopping), new Ledger(aside)));

  const replace: typeof graphs.replace = async (db, renderings) => {
    await recall(
      db,
      renderings.map(({ id }) => id),
    );
    await graphs.replace(db, renderings);
  };

  const entities: EntityView = {
    ...graphs.entities,
    async write(db, written, _areNew, ...rest) {
      await recall(
        db,
        written.map(({ id }) => id),
      );
      await graphs.entities.write(db, written, false, ...rest);
    },
    async remove(db, entityIds, ...rest) {
      await recall(db, entityIds);
      await graphs.entities.remove(db, entityIds, ...rest);
    },
  };

  return {
    ...graphs,
    entities,
    dependsOn: (registry) => [...(graphs.dependsOn?.(registry) ?? []), hash('sha256', address.url)],
    // A replay in place holds up withdrawals, and here each graph takes a request.
    mostObjectsInPlace: 1000,
    // Even a replay looks rows up as it loads them.
    tables: graphs.tables + graphs.indexes,
    indexes: '',
    insert: replace,
    replace,
    async remove(db, objectIds, ...rest) {
      await recall(db, objectIds);
      await graphs.remove(db, objectIds, ...rest);
    },
  };
}
