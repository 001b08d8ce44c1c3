import { type EntityClass, fullFormOf, type Name, USUAL_RULES } from '#libs/vault';
import { languageTagOf } from '../core-builder.js';

export type NameParts = Pick<Name, 'main' | 'secondary' | 'qualifiers'>;

/** A name whose record may not say under which rules it was formed. */
export type DraftName = Omit<Name, 'rules'> & Partial<Pick<Name, 'rules'>>;

const IN_BRACKETS = /^(.*\S) \(([^()]+)\)$/;
const DATES_AFTER_COMMA = /^(.*\S), ((?:\p{L}{1,10}\.? ?)?-?\d{3,4}\??(?: ?[-–] ?(?:\p{L}{1,10}\.? ?)?\d{0,4}\??)?)$/u;
const DATES = /^(?:\p{L}{1,10}\.? ?)?[-–?]?\d{3,4}(?:[-–?/ .\d]|\p{L}{1,3}\.)*$/u;

/** "Matejko, Jan". A comma within brackets parts nothing. */
export function invertedPartsOf(text: string): NameParts {
  const [, main, secondary] = /^([^,(]*[^,(\s]) ?, *(\S.*)$/.exec(text) ?? [];
  return main ? { main, secondary } : { main: text };
}

/** A qualifier in brackets is set apart, as in "Mercury (planet)". */
export function qualifiedPartsOf(text: string, entityClass: EntityClass): NameParts {
  const [, main, qualifier] = IN_BRACKETS.exec(text) ?? [];
  if (!main || !qualifier) return { main: text };
  const isPlace = entityClass === 'place' && /^\p{Lu}/u.test(qualifier);
  return {
    main,
    qualifiers: { [DATES.test(qualifier) ? 'chronological' : isPlace ? 'geographic' : 'topical']: qualifier },
  };
}

/** The parts of a name that is given as one text. */
export function partsOf(written: string, entityClass: EntityClass): NameParts {
  const text = written.replace(/\s+/g, ' ').trim();
  const { main, qualifiers } = qualifiedPartsOf(text, entityClass);
  if (entityClass !== 'person') return { main, qualifiers };
  const [, name = main, chronological] = (!qualifiers?.chronological && DATES_AFTER_COMMA.exec(main)) || [];
  return { ...invertedPartsOf(name), qualifiers: { chronological, ...qualifiers } };
}

/**
 * Leaves no name twice, at least one that is preferred, and no two that are preferred under one rule set. A concept has
 * one for each language. Of two rivals, the first stays preferred.
 */
export function settledNames(drafts: readonly DraftName[], entityClass: EntityClass): Name[] {
  const named = drafts.filter(({ main }) => main.trim() !== '');
  const first = named.some(({ preferred }) => preferred) ? undefined : named[0];
  const taken = new Set<string>();
  const names = new Map<string, Name>();
  for (const draft of named) {
    const name = { ...draft, rules: draft.rules?.trim() || USUAL_RULES, lang: languageTagOf(draft.lang) };
    const seat = `${name.rules} ${entityClass === 'concept' ? name.lang : ''}`.toLowerCase();
    const preferred = ((name.preferred || draft === first) && !taken.has(seat)) || undefined;
    if (preferred) taken.add(seat);
    const key = JSON.stringify([name.main, fullFormOf(name), name.rules, name.lang, name.period]);
    if (preferred || !names.has(key))
      names.set(key, { ...name, preferred, hidden: (name.hidden && !preferred) || undefined });
  }
  return [...names.values()];
}
