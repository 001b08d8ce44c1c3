/** Where the terms of an outside vocabulary are looked up. */
export interface Service {
  kind: 'sparql' | 'reconciliation';
  url: string;
}

/** A vocabulary or an authority file. It holds entities, unless it names a service. */
export interface SchemeDefinition {
  name: string;
  title?: string;
  description?: string;
  /** Whose staff keep it. Without one, the curators of all institutions do. */
  institution?: string;
  service?: Service;
}

/** A whole delivery of a scheme, which supersedes the one before. */
export interface SchemeVersion {
  name: string;
  version: number;
  importRun: string;
}
