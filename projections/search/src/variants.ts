import { fold, type Inflector } from '#libs/words';
import type { Texts } from './memory/texts.js';
import type { Word } from './query.js';

/** How much a word of a text counts for a word of the query. */
const LIKENESS = { exact: 10, folded: 7, inflected: 5, part: 3 } as const;
const SHORTEST_PART = 3;

export interface Variant {
  readonly likeness: number;
  /** If so, it does not count in an English text. */
  readonly isPolishForm: boolean;
}

/** By the numbers of the vocabulary. */
export type Variants = Map<number, Variant>;

/** How far a word may stray from its spelling: by diacritics, by inflection too, or failing those into longer words. */
export type Leeway = 'diacritics' | 'inflection' | 'parts';

/** The words of the texts that a word of the query finds. */
export function variantsOf(word: Word, leeway: Leeway, texts: Texts, inflect: Inflector): Variants {
  const { vocabulary } = texts;
  const folded = fold(word.spelling);
  const variants: Variants = new Map();
  // The later of two likenesses stands, so they come in rising order.
  const note = (words: readonly number[], likeness: number, isPolishForm = false): void => {
    for (const each of words) variants.set(each, { likeness, isPolishForm });
  };
  const containing = (): number[] => vocabulary.where((other) => other.includes(folded));

  if (word.opensLeft) {
    note(word.opensRight ? containing() : vocabulary.where((other) => other.endsWith(folded)), LIKENESS.part);
  } else if (word.opensRight) {
    note(
      vocabulary.where((other) => other.startsWith(folded), [folded]),
      LIKENESS.part,
    );
  } else if (leeway !== 'diacritics') {
    const inflection = inflect(folded);
    const { polish, englishBeginnings } = inflection;
    const isEnglishForm = (other: string): boolean =>
      englishBeginnings.some((beginning) => other.startsWith(beginning)) && inflection.isEnglishForm(other);
    note(
      vocabulary.where((other) => polish.has(other), polish),
      LIKENESS.inflected,
      true,
    );
    note(vocabulary.where(isEnglishForm, englishBeginnings), LIKENESS.inflected);
  }
  const same = vocabulary.where((other) => other === folded, [folded]);
  note(same, LIKENESS.folded);
  note(
    same.filter((each) => vocabulary.spellings[each] === word.spelling),
    LIKENESS.exact,
  );

  const mayBePart = leeway === 'parts' && folded.length >= SHORTEST_PART && !/\d/.test(folded);
  if (mayBePart && !word.opensLeft && !word.opensRight && !isInUse(variants, texts)) note(containing(), LIKENESS.part);
  return variants;
}

export function isInUse(variants: Variants, texts: Texts): boolean {
  return [...variants].some(([word, { isPolishForm }]) => {
    let isFound = false;
    texts.forEachPlace(word, (_, text) => (isFound ||= !(isPolishForm && texts.kinds[text]?.isEnglish)));
    return isFound;
  });
}
