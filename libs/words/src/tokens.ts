import { cut, isAscii } from './folding.js';

/** A word, and where it stands in its text. */
export interface Token {
  readonly word: string;
  readonly start: number;
  readonly end: number;
}

const LONGEST_WORD = 100;

/** These scripts put no spaces between words, so each character counts as one, and a run of them as a phrase. */
const UNSPACED = ['Han', 'Hiragana', 'Katakana', 'Thai', 'Lao', 'Khmer', 'Myanmar']
  .map((script) => String.raw`\p{Script=${script}}`)
  .join('');
const LETTER = String.raw`(?![${UNSPACED}])[\p{L}\p{N}]`;
const SOFT_HYPHEN = '\u00AD';
const WORD = new RegExp(
  String.raw`[${UNSPACED}]\p{M}*|${LETTER}(?:${LETTER}|[\p{M}${SOFT_HYPHEN}]){0,999}(?:['’][sS](?![\p{L}\p{N}]))?`,
  'gu',
);

/** In lower case, with their diacritics, and without the English possessive. */
export function wordsOf(text: string): string[] {
  return (text.match(WORD) ?? []).map(spellingOf);
}

export function tokensOf(text: string): Token[] {
  return Array.from(text.matchAll(WORD), ({ 0: written, index }) => ({
    word: spellingOf(written),
    start: index,
    end: index + written.length,
  }));
}

function spellingOf(written: string): string {
  const plain = isAscii(written) ? written : written.replaceAll(SOFT_HYPHEN, '').normalize('NFKC');
  return cut(plain.toLowerCase().replace(/['’]s$/, ''), LONGEST_WORD);
}
