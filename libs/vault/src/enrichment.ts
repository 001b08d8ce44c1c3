import type { EntityClass } from './entity/description.js';

/** Which fields are matched against which vocabularies. */
export interface Enrichment {
  name: string;
  /** Whose objects it reads. Without one, everybody's. */
  institution?: string;
  /** Named as facets are. */
  fields: string[];
  vocabularies: string[];
  classes?: EntityClass[];
  /** A match below this is not proposed. */
  minScore: number;
}

/** Which fields two objects must share for a link between them to be proposed. */
export interface Aggregation {
  name: string;
  /** Whose objects are given the proposals. Without one, everybody's. */
  institution?: string;
  fields: string[];
  linkType: string;
}
