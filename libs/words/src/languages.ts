import { fold } from './folding.js';

const TAG = /^([a-z]{2,3})(?:[-_][a-z0-9]{2,8})*$/;
const ALPHABET = 'abcdefghijklmnopqrstuvwxyz'.split('');

let codesByName: ReadonlyMap<string, string> | undefined;

/**
 * The shortest ISO 639 code of a language, from any of its codes, from a tag such as pl-PL, or from its name in English
 * or Polish. Any other text is given back as it is.
 */
export function languageCodeOf(text: string): string {
  const folded = fold(text.trim());
  const code = TAG.exec(folded)?.[1];
  return code ? canonical(code) : ((codesByName ??= namedLanguages()).get(folded) ?? text);
}

function canonical(code: string): string {
  return Intl.getCanonicalLocales(code)[0]?.split('-')[0] ?? code;
}

function namedLanguages(): Map<string, string> {
  const codes = ALPHABET.flatMap((first) => ALPHABET.map((second) => canonical(first + second)));
  return new Map(
    ['en', 'pl'].flatMap((locale) => {
      const names = new Intl.DisplayNames(locale, { type: 'language', fallback: 'none' });
      return codes.flatMap((code) => {
        const name = names.of(code);
        return name ? [[fold(name), code] as const] : [];
      });
    }),
  );
}

export const hasPolishLetters = (text: string): boolean => /[ąćęłńóśźż]/i.test(text);

/** Polish has "m.in.", and Latin such as "in situ". */
const ENGLISH_WORD = /(?<!\S)(?:the|of|and|with|from|at|for|in(?! (?:situ|folio|quarto|octavo|memoriam)))\s/i;

export const hasEnglishWords = (text: string): boolean => ENGLISH_WORD.test(text);
