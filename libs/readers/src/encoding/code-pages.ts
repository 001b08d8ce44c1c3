import { decoderOf } from './decoders.js';
import { oddnessOf } from './oddness.js';
import type { Word } from './survey.js';

/** Each with how much odder it is to meet than the commonest. Of those that read a file alike, the first is named. */
const CODE_PAGES: Readonly<Record<string, number>> = {
  'windows-1252': 0,
  'windows-1250': 0,
  'windows-1251': 1,
  'iso-8859-2': 1,
  'windows-1257': 5,
  'windows-1254': 5,
  'windows-1253': 5,
  'windows-1255': 5,
  'windows-1256': 5,
  'koi8-r': 5,
  ibm866: 6,
  ibm852: 6,
  ibm850: 6,
  macintosh: 6,
};

/** By how much the best reading must be less odd than any other. */
const CLEAR_LEAD = 4;
/** Text that is odder than this is in none of the code pages. */
const ODDEST = { forEachWord: 3, forEachByteBeyondAscii: 1.8 };

export interface Candidate {
  readonly encoding: string;
  /** The words as it reads them. */
  readonly words: readonly string[];
  readonly oddness: number;
}

export interface Verdict {
  readonly isClear: boolean;
  /** The best, and then at least the next best. No two read the words alike. */
  readonly candidates: readonly Candidate[];
}

export function wordIn(encoding: string, { bytes }: Word): string {
  return decoderOf(encoding)(bytes);
}

export function weighCodePages(words: readonly Word[]): Verdict {
  const different = new Map<string, Candidate>();
  for (const [encoding, rarity] of Object.entries(CODE_PAGES)) {
    const decode = decoderOf(encoding);
    const read = words.map(({ bytes }) => decode(bytes));
    const key = read.join(' ');
    if (!different.has(key)) different.set(key, { encoding, words: read, oddness: rarity + oddnessOf(read) });
  }

  const ranked = [...different.values()].sort((a, b) => a.oddness - b.oddness);
  const least = ranked[0]?.oddness ?? 0;
  const rivals = ranked.filter(({ oddness }) => oddness < least + CLEAR_LEAD);
  const highBytes = words.reduce((count, { bytes }) => count + bytes.filter((byte) => byte >= 0x80).length, 0);
  const makesSense = least <= ODDEST.forEachWord * words.length + ODDEST.forEachByteBeyondAscii * highBytes;
  return { isClear: makesSense && rivals.length === 1, candidates: ranked.slice(0, Math.max(rivals.length, 2)) };
}

/** Whether the words are nonsense in the code page that a file declares, and clearly make sense in another. */
export function belies({ isClear, candidates: [best] }: Verdict, declared: string, words: readonly Word[]): boolean {
  const read = words.map((word) => wordIn(declared, word));
  const hasNoCharacter = read.some((word) => /\p{Cc}|\uFFFD/u.test(word));
  // A code page that is not among the candidates may be for a language whose alphabet is not known here.
  const isFarOdder = declared in CODE_PAGES && oddnessOf(read) > 2 * (best?.oddness ?? 0) + 3 * CLEAR_LEAD;
  return isClear && (hasNoCharacter || isFarOdder);
}
