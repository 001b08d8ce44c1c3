import type { FieldRule, Mapping } from '#libs/vault';
import { plainTermOf } from './apply.js';
import { type Sample, textsBy } from './sample.js';
import { looksPrivate } from './usual-fields.js';
import { listed, quoted } from './wording.js';

export interface NamedMapping {
  readonly name: string;
  readonly mapping: Mapping;
}

export interface Inheritance {
  readonly fields: FieldRule[];
  readonly terms: Map<string, NonNullable<Mapping['terms']>[string]>;
  readonly notes: string[];
}

/** Whether the sample has the column, the key or the element, even if that is empty. */
export function has(sample: Sample, selector: string): boolean {
  const spelling = sample.kind === 'table' ? plainTermOf : String;
  const isIt = (other: string): boolean => spelling(other) === spelling(selector);
  return (
    sample.leaves.some((leaf) => isIt(leaf.selector)) || textsBy(sample, selector).some(({ length }) => length > 0)
  );
}

/** The rules of earlier mappings whose selectors the sample has. Of those that use a selector, the first has its way. */
export function inheritedBy(sample: Sample, earlier: readonly NamedMapping[]): Inheritance {
  const inheritance: Inheritance = { fields: [], terms: new Map(), notes: [] };
  const settled = new Set<string>();
  for (const { name, mapping } of earlier) {
    const rules = mapping.fields.filter(
      ({ from }) => from !== undefined && !settled.has(plainTermOf(from)) && !looksPrivate(from) && has(sample, from),
    );
    if (rules.length === 0) continue;

    const selectors = [...new Set(rules.map(({ from = '' }) => from))];
    for (const selector of selectors) settled.add(plainTermOf(selector));
    inheritance.fields.push(...withTables(rules, mapping, inheritance.terms));
    const constants = [...new Set(mapping.fields.filter(({ from }) => from === undefined).map(({ field }) => field))];
    const aside = constants.length > 0 ? ` Its constants, for ${constants.join(', ')}, were not taken over.` : '';
    inheritance.notes.push(`The rules for ${listed(selectors)} come from the mapping ${quoted(name)}.${aside}`);
  }
  return inheritance;
}

/** Brings the rules' terminology tables along, under other names where theirs are taken. */
function withTables(rules: readonly FieldRule[], { terms = {} }: Mapping, tables: Inheritance['terms']): FieldRule[] {
  return rules.map((rule) => {
    const table = rule.terms === undefined ? undefined : terms[rule.terms];
    if (!table || rule.terms === undefined) return rule;
    let name = rule.terms;
    for (let number = 2; tables.has(name) && tables.get(name) !== table; number++) name = `${rule.terms}-${number}`;
    tables.set(name, table);
    return { ...rule, terms: name };
  });
}
