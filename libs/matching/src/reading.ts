import { cut, fold, wordsOf } from '#libs/words';
import { type Life, lifeOf } from './life.js';

/** A name or a text taken apart. All its words are folded. */
export interface Reading {
  /** Without its dates and what stood in brackets. */
  readonly bare: string;
  /** The words between its commas. */
  readonly parts: readonly (readonly string[])[];
  readonly words: readonly string[];
  /** The words that stood in brackets. */
  readonly qualifiers: readonly string[];
  readonly life?: Life;
  /** Whether it has a question mark outside its dates. */
  readonly isDoubted: boolean;
}

/** A longer text is no name, and can only be found as it stands. */
const LONGEST_NAME = 400;
const BRACKETS = /[([]([^()[\]]*)(?:[)\]]|$)/g;
const TRAILING_DATES =
  /\s((?:(?:born|died|active|b\.|d\.|fl\.|ur\.|zm\.) ?\d{3,4})|(?:ca?\. ?)?\d{4} ?[-–—] ?(?:\d{4})?)\.?$/i;

export function readName(text: string): Reading {
  const lives: Life[] = [];
  const isNoDate = (piece: string): boolean => {
    const life = /\d|w\.|wiek/.test(piece) ? lifeOf(piece.replace(/(?<=\d)\.\s*$/, '')) : undefined;
    if (life) lives.push(life);
    return !life;
  };

  const bracketed: string[] = [];
  const outside = cut(text, LONGEST_NAME)
    .normalize('NFC')
    .replace(BRACKETS, (_, inside: string) => {
      // Several dates in one bracket are those of several people, as in a group's name.
      const pieces = inside.split(/[;,]/);
      const hasOneDate = pieces.filter((piece) => /\d/.test(piece)).length <= 1;
      bracketed.push(...(hasOneDate ? pieces.filter(isNoDate) : pieces));
      return ' ';
    })
    .trim();
  const [first = '', ...others] = outside.split(',');
  const bare = [first, ...others.filter(isNoDate)]
    .join(',')
    .replace(TRAILING_DATES, (whole, dates: string) => (isNoDate(dates) ? whole : ''))
    .replace(/\s+/g, ' ')
    .trim();

  const parts = bare
    .split(',')
    .map(foldedWordsOf)
    .filter(({ length }) => length > 0);
  return {
    bare,
    parts,
    words: parts.flat(),
    qualifiers: bracketed.flatMap(foldedWordsOf),
    life: lives.length > 0 ? lives.reduce((all, life) => ({ ...life, ...all })) : undefined,
    isDoubted: text.length > LONGEST_NAME || [bare, ...bracketed].some((piece) => piece.includes('?')),
  };
}

/** "d'Orsay" has a particle, and "O'Hara" is one word. */
export function foldedWordsOf(text: string): string[] {
  const plain = fold(text)
    .replace(/\b([dl])['’]/g, '$1e ')
    .replace(/\bo['’]/g, 'o')
    .replaceAll('&', ' and ');
  return wordsOf(plain);
}

/** What to ask another's search engine for, to which dates and qualifiers would be words that must occur. */
export const undatedFormOf = (text: string): string => readName(text).bare;

/** "Jan Matejko" for "Matejko, Jan (1838-1893)". */
export function directFormOf(text: string): string {
  const [surname = '', forenames = ''] = undatedFormOf(text).split(',');
  return `${forenames} ${surname}`.trim();
}
