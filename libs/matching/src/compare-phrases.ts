import { type Difference, DIFFERENCES, overlapping } from './differences.js';
import type { Lexicon, Likeness } from './lexicon.js';
import type { Reading } from './reading.js';

export type Words = Pick<Lexicon<unknown>, 'alikesOf' | 'has'>;

const LEAST_SHARE = 0.5;

/** In "oil painting" and "oil printing" a letter is no slip, so only inflection leaves a phrase the same. */
export function comparePhrases(
  text: Reading,
  name: Reading,
  words: Words,
  isPolish?: boolean,
): Difference[] | undefined {
  const [ours, theirs] = [directOrderOf(text), directOrderOf(name)];
  if (text.words.join(' ') === name.words.join(' ')) return [];
  if (isSpacedOtherwise(ours, theirs)) return [DIFFERENCES.spacing];

  const differenceOf = (likeness: Likeness): Difference | undefined => {
    if (likeness.isOtherNumber && !isPolish) return DIFFERENCES.inflection;
    if (likeness.isPolishForm && isPolish !== false)
      return isPolish ? DIFFERENCES.inflection : DIFFERENCES.doubtfulInflection;
    if (likeness.isSame) return undefined;
    return likeness.hasSameStem ? DIFFERENCES.stem : DIFFERENCES.otherWord;
  };
  const inOrder = (some: readonly string[], others: readonly string[]): Difference[] | undefined => {
    if (some.length !== others.length) return undefined;
    const likenesses = some.flatMap((word, place) => words.alikesOf(word).get(others[place] ?? '') ?? []);
    if (likenesses.length < some.length) return undefined;
    const all = likenesses.flatMap((likeness) => differenceOf(likeness) ?? []);
    return all.filter((each, place) => each.isGrave || all.indexOf(each) === place);
  };
  const inverted = inOrder(ours, theirs);
  const isOneInverted = text.parts.length !== name.parts.length;
  return (
    inOrder(text.words, name.words) ??
    (inverted && (isOneInverted ? [DIFFERENCES.inversion, ...inverted] : inverted)) ??
    overlapOf(text.words, name.words, words)
  );
}

const directOrderOf = ({ parts, words }: Reading): readonly string[] =>
  parts.length === 2 ? parts.toReversed().flat() : words;

/** "1 12" and "11 2" are not one number. */
export const isSpacedOtherwise = (a: readonly string[], b: readonly string[]): boolean =>
  a.length !== b.length && a.join('') === b.join('') && !/\d/.test(a.join(''));

/** Nothing, unless half of all the words are shared. */
export function overlapOf(text: readonly string[], name: readonly string[], words: Words): Difference[] | undefined {
  const shareOf = (shared: number): number => (2 * Math.min(name.length, shared)) / (text.length + name.length);
  // A text of hundreds of words must not be held against each of the thousands of names that have one of them.
  if (shareOf(text.length) < LEAST_SHARE) return undefined;
  const isShared = (word: string): boolean => name.some((other) => words.alikesOf(word).has(other));
  const share = shareOf(text.filter(isShared).length);
  return share >= LEAST_SHARE ? [overlapping(share)] : undefined;
}
