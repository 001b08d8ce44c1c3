import type { Core, FieldRule, Mapping, Term } from '#libs/vault';
import { CoreBuilder } from '../core-builder.js';

/** A text that a selector found, with its language if the record gives one. */
export interface Found {
  readonly text: string;
  readonly lang?: string;
}

/** Finds what a column, a JSON Pointer or an XPath names in one record. */
export type Select = (selector: string) => readonly Found[];

/** Case and spacing do not tell two terms apart. */
const keyOf = (term: string): string => term.normalize('NFC').toLowerCase().replace(/\s+/g, ' ').trim();

/** Makes the function that fills a core by a mapping. A term that its table lacks stays as it is. */
export function coreMapperOf({ fields, terms = {} }: Mapping): (select: Select) => Core {
  const tables = new Map(
    Object.entries(terms).map(([name, table]) => [
      name,
      new Map<string, Term>(Object.entries(table).map(([theirs, ours]) => [keyOf(theirs), ours])),
    ]),
  );
  return (select) => {
    const builder = new CoreBuilder();
    for (const rule of fields) {
      for (const { text, lang } of textsFor(rule, select)) {
        const term = tables.get(rule.terms ?? '')?.get(keyOf(text));
        if (term === null) continue;
        const ours = typeof term === 'object' ? term : { value: term ?? text };
        builder.add(rule.field, ours.value, { lang: term === undefined ? lang : undefined, ...rule, ...ours });
      }
    }
    return builder.core;
  };
}

function textsFor({ from, value = '', split }: FieldRule, select: Select): readonly Found[] {
  const found = from === undefined ? [{ text: value }] : select(from);
  return split ? found.flatMap(({ text, lang }) => text.split(split).map((part) => ({ text: part, lang }))) : found;
}
