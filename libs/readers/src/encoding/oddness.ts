import { ALPHABETS, UNLIKELY_SPELLINGS, USUAL_MARKS } from './alphabets.js';

// Oddness is roughly the negative logarithm of a likelihood, so it adds up.

const ODDNESS = {
  commonestLetter: 0.5,
  leastCommonLetter: 2,
  rareLetter: 3.5,
  foreignLetter: 8,
  /** A catalogue in one language names people and places in others. */
  foreignWord: 3,
  usualMark: 1.5,
  oddMark: 8,
  oddShape: 6,
  noCharacter: 40,
};

const LETTERS: readonly ReadonlyMap<string, number>[] = Object.values(ALPHABETS).map((alphabet) => {
  const [common = [], rare = []] = alphabet.split(' ').map((letters) => letters.split(''));
  const step = (ODDNESS.leastCommonLetter - ODDNESS.commonestLetter) / common.length;
  return new Map([
    ...common.map((letter, rank) => [letter, ODDNESS.commonestLetter + rank * step] as const),
    ...rare.map((letter) => [letter, ODDNESS.rareLetter] as const),
  ]);
});

/** Cases or scripts that are mixed, and Latin letters with nothing but diacritics. */
const ODD_SHAPES: readonly RegExp[] = [
  /\p{Ll}(?![A-Z])\p{Lu}|(?![a-zß])\p{Ll}\p{Lu}|\p{Lu}{2}(?!ß)\p{Ll}/gu,
  /[A-Za-z](?!\p{sc=Latin}|µ)\p{L}|(?!\p{sc=Latin}|µ)\p{L}[A-Za-z]/gu,
  /(?:(?![A-Za-z])\p{sc=Latin}){4}/gu,
];

const isLetter = (character = ''): boolean => /[^\P{L}ºªµˇ]/u.test(character);

/** How unlike the words of any one language, with some names from others, these are. */
export function oddnessOf(words: readonly string[]): number {
  const totals = LETTERS.map(() => 0);
  let inAnyLanguage = 0;
  for (const word of words) {
    const letters =
      word
        .replaceAll('İ', 'ı')
        .toLowerCase()
        .match(/\P{ASCII}/gu)
        ?.filter(isLetter) ?? [];
    const byLanguage = LETTERS.map((known) =>
      letters.reduce((sum, letter) => sum + (known.get(letter) ?? ODDNESS.foreignLetter), 0),
    );
    const asForeign = Math.min(...byLanguage) + ODDNESS.foreignWord;
    byLanguage.forEach(
      (oddness, language) => (totals[language] = (totals[language] ?? 0) + Math.min(oddness, asForeign)),
    );
    inAnyLanguage += oddnessOfShape(word) + oddnessOfMarks(word);
  }
  return Math.min(...totals) + inAnyLanguage;
}

function oddnessOfShape(word: string): number {
  const parts = word.toLowerCase().match(/\p{L}+/gu) ?? [];
  const shapes = ODD_SHAPES.flatMap((shape) => word.match(shape) ?? []);
  const spellings = UNLIKELY_SPELLINGS.filter((spelling) => parts.some((part) => spelling.test(part)));
  // Few languages have words of one letter, and a mark that is misread as a letter makes one.
  const loneLetters = parts.filter((part) => /^[^a-zàèéáíåαηοаиквсуояіжзйו]$/u.test(part));
  return (shapes.length + spellings.length + loneLetters.length) * ODDNESS.oddShape;
}

function oddnessOfMarks(word: string): number {
  return word.split('').reduce((sum, mark, at) => {
    if (isLetter(mark)) return sum;
    if (/[\p{Cc}\p{Co}\uFFFD]/u.test(mark)) return sum + ODDNESS.noCharacter;
    const isInside = isLetter(word[at - 1]) && isLetter(word[at + 1]);
    const isUsual =
      USUAL_MARKS.anywhere.includes(mark) ||
      (USUAL_MARKS.atAnEdge.includes(mark) && !isInside && !/^[£¿¡©®½¼¾±]\p{L}|\p{L}[£¿¡©½¼¾±]/u.test(word)) ||
      (USUAL_MARKS.afterUnit.includes(mark) && /^([cdkm]?m|ft|in).$/.test(word));
    return sum + (isUsual ? ODDNESS.usualMark : ODDNESS.oddMark);
  }, 0);
}
