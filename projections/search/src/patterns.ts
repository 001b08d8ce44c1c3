import { fold } from '#libs/words';
import type { Kind, Texts } from './memory/texts.js';
import type { Variants } from './variants.js';

/** An inflected word in a title outweighs an exact one anywhere else. */
const FIELD_WEIGHTS = { title: 8, core: 2, annotation: 1 } as const;

/** A term with the words of the index that each of its own stands for. */
export interface Pattern {
  readonly variants: readonly Variants[];
  covers(field: string, text?: string): boolean;
}

/** A field is written in any case, with or without diacritics, and with underscores for spaces. */
const plainNameOf = (field: string): string => fold(field).replace(/\s/g, '_');

/** Every field is within none. */
export const isWithin = (field: string, name?: string): boolean =>
  name === undefined || `${plainNameOf(field)}.`.startsWith(`${plainNameOf(name)}.`);

export function weightOf(field: string): number {
  return FIELD_WEIGHTS[field === 'title' ? 'title' : field.includes('.') ? 'annotation' : 'core'];
}

/**
 * How well each text matches. One that is little more than the term counts a third more than a long one.
 * @param spend is told of each word that is compared
 */
export function textScoresOf(
  texts: Texts,
  pattern: Pattern,
  spend: (steps: number) => void,
  mustFill = false,
): Uint32Array {
  const { variants } = pattern;
  const scores = new Uint32Array(texts.count);
  const weights = new Map<Kind | undefined, number>();

  const visit = (place: number, text: number): void => {
    const kind = texts.kinds[text];
    const weight = weights.get(kind) ?? (kind && pattern.covers(kind.field) ? weightOf(kind.field) : 0);
    weights.set(kind, weight);
    const [start, end] = [texts.words.startOf(text), texts.words.endOf(text)];
    const share = variants.length / (end - start);
    spend(1);
    if (weight === 0 || place + variants.length > end || (mustFill && share < 1)) return;

    let likeness = Infinity;
    for (let offset = 0; offset < variants.length && likeness > 0; offset++) {
      if (offset > 0) spend(1);
      const variant = variants[offset]?.get(texts.words.all.at(place + offset));
      likeness = !variant || (variant.isPolishForm && kind?.isEnglish) ? 0 : Math.min(likeness, variant.likeness);
    }
    scores[text] = Math.max(scores[text] ?? 0, weight * likeness * (75 + 25 * share));
  };
  for (const word of variants[0]?.keys() ?? []) texts.forEachPlace(word, visit);
  return scores;
}
