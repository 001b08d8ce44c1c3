import type { NamedNode, Quad } from 'n3';
import type { ViewDb } from '#libs/projector';

export interface Graph {
  readonly name: NamedNode;
  readonly quads: readonly Quad[];
}

export interface GraphRow {
  /** The ID of its name. */
  g: string;
  name: string;
  /** The ID of the object or entity. */
  object: string;
  /** Tells whether a graph has changed without reading its quads. */
  digest: string;
}

/** Where a projection's named graphs go. */
export interface GraphKeeper {
  /** DDL, as a projection has it. */
  readonly tables: string;
  readonly indexes: string;
  /** @param gone all that are to go, and the old versions of those among `added` that have changed */
  write(db: ViewDb, gone: readonly GraphRow[], added: readonly Graph[]): Promise<void>;
}
