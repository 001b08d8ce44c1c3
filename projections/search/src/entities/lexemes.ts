// Names and queries in the terms of PostgreSQL's text search. The words are folded here, and it only compares them.
import { stem } from 'porter2';
import { type Inflector, irregularFormsOf } from '#libs/words';

const quoted = (lexeme: string): string => `'${lexeme.replace(/['\\]/g, '$&$&')}'`;

/** The tilde keeps stems apart from words. */
const stemsOf = (word: string): string[] => (/^[a-z]{2,}$/.test(word) ? [`~${stem(word)}`] : []);

/** A tsvector of the words and their English stems. */
export const lexemesOf = (words: readonly string[]): string =>
  [...words, ...words.flatMap(stemsOf)].map(quoted).join(' ');

/** Three tsqueries, each of which finds all that the one before does. */
export interface NameQueries {
  readonly whole: string;
  /** With English forms, and the last word as a beginning. */
  readonly english: string;
  /** With Polish forms too. */
  readonly widest: string;
}

export function nameQueriesOf(words: readonly string[], inflect: Inflector): NameQueries {
  const queryOf = (formsOf: (word: string) => Iterable<string>): string =>
    words
      .map((word, place) => {
        const own = quoted(word) + (place === words.length - 1 ? ':*' : '');
        return `(${[own, ...Array.from(formsOf(word), quoted)].join(' | ')})`;
      })
      .join(' & ');
  const englishOf = (word: string): string[] => irregularFormsOf(word).flatMap(stemsOf);
  return {
    whole: words.map(quoted).join(' & '),
    english: queryOf(englishOf),
    widest: queryOf((word) => [...englishOf(word), ...inflect(word).polish]),
  };
}
