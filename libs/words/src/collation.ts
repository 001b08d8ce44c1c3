import { cut, fold } from './folding.js';

const LONGEST_KEY = 200;

/** A tilde sorts after every Latin letter, so each of these follows all that begins with its base letter. */
const POLISH_LETTERS: Readonly<Record<string, string>> = {
  ą: 'a~',
  ć: 'c~',
  ę: 'e~',
  ł: 'l~',
  ń: 'n~',
  ó: 'o~',
  ś: 's~',
  ź: 'z~',
  ż: 'z~~',
};

/**
 * A key that sorts, character by character, in the order of the Polish alphabet, with numbers by their value and
 * punctuation left out. Unlike a collator's verdict, it can be stored and compared quickly, and no upgrade changes it.
 */
export function sortKeyOf(text: string): string {
  const plain = cut(text, LONGEST_KEY)
    .normalize('NFC')
    .toLowerCase()
    .replace(/['’]/g, '')
    .replace(/[^\p{L}\p{N}\p{M}]+/gu, ' ')
    .replace(/[ąćęłńóśźż]/g, (letter) => POLISH_LETTERS[letter] ?? letter);
  return fold(plain.trim()).replace(/0*(\d{1,9})/g, (_, digits: string) => `${digits.length}${digits}`);
}

export function compareKeys(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
