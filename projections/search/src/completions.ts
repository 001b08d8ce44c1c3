import { fold, UNINFLECTED } from '#libs/words';
import { best } from './best.js';
import type { Texts } from './memory/texts.js';
import { termOf } from './query.js';
import { variantsOf } from './variants.js';

export interface Completion {
  readonly value: string;
  readonly field: string;
  /** How many objects have it in that field. */
  readonly count: number;
}

const FIELDS = new Set([
  'title',
  'creator',
  'contributor',
  'publisher',
  'subject',
  'place',
  'type',
  'identifier',
  'id',
]);
const MOST_WORDS = 10;

/** Titles, names, terms and identifiers that have a word beginning with each word typed. The commonest come first. */
export function completionsOf(typed: string, limit: number, texts: Texts): Completion[] {
  const words = termOf(typed, true)?.words.slice(0, MOST_WORDS) ?? [];
  const matched = new Uint8Array(texts.count);
  const found: number[] = [];
  for (const [place, word] of words.entries()) {
    const visit = (_: number, text: number): void => {
      if (matched[text] !== place) return;
      matched[text] = place + 1;
      if (place === words.length - 1 && texts.isKept(text) && FIELDS.has(texts.kinds[text]?.field ?? ''))
        found.push(text);
    };
    const beginning = { ...word, opensLeft: false, opensRight: true };
    for (const variant of variantsOf(beginning, 'diacritics', texts, UNINFLECTED).keys())
      texts.forEachPlace(variant, visit);
  }

  const commoner = (a: number, b: number): number => texts.uses.at(b) - texts.uses.at(a) || texts.compareKept(a, b);
  const completions = new Map<string, Completion>();
  for (const text of best(found, 3 * limit, commoner)) {
    const [value, field] = [texts.writtenOf(text) ?? '', texts.kinds[text]?.field ?? ''];
    if (!completions.has(fold(value)))
      completions.set(fold(value), { value, field, count: texts.usesOf(field, value) });
  }
  return [...completions.values()].slice(0, limit);
}
