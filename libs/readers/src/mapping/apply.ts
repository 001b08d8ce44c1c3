import type { Core, FieldRule, Mapping, Term } from '#libs/vault';
import { CoreBuilder } from '../core-builder.js';

/** A text that a selector found, with its language if the record gives one. */
export interface Found {
  readonly text: string;
  readonly lang?: string;
}

/** Finds what a column, a JSON Pointer or an XPath names in one record. */
export type Select = (selector: string) => readonly Found[];

/** Hears of a term that its table lacks. */
export type OnLacking = (table: string, term: string) => void;

/** Case and spacing do not tell two terms apart. */
export const plainTermOf = (term: string): string => term.normalize('NFC').toLowerCase().replace(/\s+/g, ' ').trim();

/**
 * Makes the function that fills a core by a mapping. A term that its table lacks stays as it is. A rule's `lang` is for
 * values whose record or term names none.
 */
export function coreMapperOf({ fields, terms = {} }: Mapping): (select: Select, onLacking?: OnLacking) => Core {
  const tables = new Map(
    Object.entries(terms).map(([name, table]) => [
      name,
      new Map<string, Term>(Object.entries(table).map(([theirs, ours]) => [plainTermOf(theirs), ours])),
    ]),
  );
  return (select, onLacking) => {
    const builder = new CoreBuilder();
    for (const rule of fields) {
      for (const { text, lang } of textsFor(rule, select)) {
        const term = rule.terms === undefined ? undefined : tables.get(rule.terms)?.get(plainTermOf(text));
        if (term === null) continue;
        if (term === undefined && rule.terms !== undefined) onLacking?.(rule.terms, text.trim());
        const ours = typeof term === 'string' ? { value: term } : (term ?? { value: text, lang });
        builder.add(rule.field, ours.value, { ...rule, ...ours, lang: ours.lang || rule.lang });
      }
    }
    return builder.core;
  };
}

function textsFor({ from, value = '', split }: FieldRule, select: Select): readonly Found[] {
  const found = from === undefined ? [{ text: value }] : select(from);
  const parts = split
    ? found.flatMap(({ text, lang }) => text.split(split).map((part) => ({ text: part, lang })))
    : found;
  return parts.filter(({ text }) => text.trim() !== '');
}
