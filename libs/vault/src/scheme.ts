import type { Subclasses } from './entity/subclasses.js';

export const SERVICE_KINDS = ['sparql', 'reconciliation'] as const;

/** Where the terms of an outside vocabulary are looked up. */
export interface Service {
  /** One of vault-schema/services.json, which gives what is left out here. */
  preset?: string;
  kind?: (typeof SERVICE_KINDS)[number];
  url?: string;
  /** A template of a SPARQL query. */
  query?: string;
  /** The ID of a type of the Reconciliation API. */
  type?: string;
  /** What comes before an ID in its IRI. */
  identifierSpace?: string;
  /** How long an answer is waited for. */
  seconds?: number;
}

/** A vocabulary or an authority file. It holds entities, unless it names a service. */
export interface SchemeDefinition {
  name: string;
  title?: string;
  description?: string;
  /** Whose staff keep it. Without one, the curators of all institutions do. */
  institution?: string;
  service?: Service;
  /** For the classes whose starting lists do not suit it. */
  subclasses?: Partial<Subclasses>;
}

/** A whole delivery of a scheme, which supersedes the one before. */
export interface SchemeVersion {
  name: string;
  version: number;
  importRun: string;
}
