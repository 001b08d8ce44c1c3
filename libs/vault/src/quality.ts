import type { CoreField } from './core.js';

/** The commonest first. */
export interface TalliedTexts {
  count: number;
  examples: { text: string; count: number; localId: string }[];
}

/** How well some records are described. The lists of examples are cut short, and the counts are not. */
export interface Quality {
  records: number;
  /** In how many of them each field has a value. */
  completeness: Record<CoreField, number>;
  /** Those from which no bounds can be read. */
  unreadableDates: TalliedTexts;
  /** The records none of whose types leads to a CRM class, by their first type. */
  unknownTypes: TalliedTexts;
  /** The records that have the title, the creators and the dates of an earlier one. */
  likelyDuplicates: { count: number; examples: { title: string; localIds: string[] }[] };
}
