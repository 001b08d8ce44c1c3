import type { CoreField, CoreValue } from './core.js';

export const MAPPING_KINDS = ['table', 'json', 'xml'] as const;
export type MappingKind = (typeof MAPPING_KINDS)[number];

/** Our term for one of theirs. `null` drops the value. */
export type Term = string | Pick<CoreValue, 'value' | 'lang' | 'iri'> | null;

/** Fills a core field, either `from` the record or with a constant `value`. */
export interface FieldRule extends Partial<Pick<CoreValue, 'value' | 'lang' | 'iri' | 'role' | 'qualifier'>> {
  field: CoreField;
  from?: string;
  split?: string;
  /** The name of one of the mapping's terminology tables. */
  terms?: string;
}

/** How an institution's own records fill the core. A selector is a column, a JSON Pointer or an XPath, by `kind`. */
export interface Mapping {
  kind: MappingKind;
  /** Where the records stand in a JSON or XML file. */
  records?: string;
  id: string;
  fields: FieldRule[];
  terms?: Record<string, Record<string, Term>>;
}
