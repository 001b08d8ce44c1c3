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
  /** Whether two objects of one institution are linked too. */
  within: boolean;
  /** Values that more objects than this share say nothing about any two of them. */
  maxShared: number;
}

/** The two kinds of stored definition, by the names of their lists. */
export const DEFINITION_KINDS = { enrichments: 'enrichment', aggregations: 'aggregation' } as const;
export type DefinitionKind = keyof typeof DEFINITION_KINDS;

/** Whether the objects of this institution are given a definition's proposals. */
export const covers = (definition: { readonly institution?: string }, institution: string): boolean =>
  !definition.institution || definition.institution.toLowerCase() === institution.toLowerCase();
