import { LRUCache } from 'lru-cache';
import { englishStemOf, type Inflector, otherNumbersOf } from '#libs/words';

/** The ways in which a word of a text may stand for a word of a name. */
export interface Likeness {
  isSame?: true;
  isPolishForm?: true;
  /** The English plural or singular. */
  isOtherNumber?: true;
  hasSameStem?: true;
  isSlip?: true;
}

export type Alikes = ReadonlyMap<string, Likeness>;

const SHORTEST_SLIPPED = 3;
const LONGEST_SLIPPED = 30;
const NUMERAL = /\d|^[ivx]+$/;
/** Words are shelved under this many of their first letters. */
const SHELF_MARK = 2;

/** Which items have which words, and which of those words are like a given one. */
export class Lexicon<Item> {
  private readonly items = new Map<string, Set<Item>>();
  private readonly shelves = new Map<string, Set<string>>();
  /** The letters in use, by block of Unicode, so that slips are tried in a word's own script. */
  private readonly alphabets = new Map<number, Set<string>>();
  private readonly byStem = new Map<string, Set<string>>();
  private readonly known = new LRUCache<string, Alikes>({ max: 10_000 });

  constructor(private readonly inflector: Inflector) {}

  add(word: string, item: Item): void {
    if (!this.items.has(word)) {
      if (this.known.size > 0) this.known.clear();
      file(this.shelves, word.slice(0, SHELF_MARK), word);
      file(this.byStem, englishStemOf(word), word);
      for (const letter of word) file(this.alphabets, blockOf(letter), letter);
    }
    file(this.items, word, item);
  }

  delete(word: string, item: Item): void {
    unfile(this.items, word, item);
    if (this.items.has(word)) return;
    if (this.known.size > 0) this.known.clear();
    unfile(this.shelves, word.slice(0, SHELF_MARK), word);
    unfile(this.byStem, englishStemOf(word), word);
  }

  has(word: string): boolean {
    return this.items.has(word);
  }

  itemsWith(word: string): ReadonlySet<Item> {
    return this.items.get(word) ?? new Set();
  }

  beginningWith(letters: string): string[] {
    if (letters.length < SHELF_MARK) return this.has(letters) ? [letters] : [];
    return [...(this.shelves.get(letters.slice(0, SHELF_MARK)) ?? [])].filter((word) => word.startsWith(letters));
  }

  alikesOf(word: string): Alikes {
    const known = this.known.get(word);
    if (known) return known;

    const alikes = new Map<string, Likeness>();
    const note = (others: Iterable<string>, likeness: Likeness): void => {
      for (const other of others) if (this.has(other)) alikes.set(other, { ...alikes.get(other), ...likeness });
    };
    if (word.length > 1 && !NUMERAL.test(word)) {
      note(this.inflector(word).polish, { isPolishForm: true });
      note(otherNumbersOf(word), { isOtherNumber: true });
      note(this.byStem.get(englishStemOf(word)) ?? [], { hasSameStem: true });
      note(this.slipsOf(word), { isSlip: true });
    }
    if (this.has(word)) alikes.set(word, { isSame: true });
    this.known.set(word, alikes);
    return alikes;
  }

  /** The known words with a letter more, less or other, or with two neighbours swapped. */
  private slipsOf(word: string): string[] {
    if (word.length > LONGEST_SLIPPED) return [];
    const alphabet = this.alphabets.get(blockOf(word)) ?? [];
    const slips: string[] = [];
    const attempt = (slip: string): void => {
      if (this.has(slip) && slip.length >= SHORTEST_SLIPPED && !NUMERAL.test(slip)) slips.push(slip);
    };
    for (let place = 0; place <= word.length; place++) {
      const [before, from, after] = [word.slice(0, place), word.slice(place), word.slice(place + 1)];
      attempt(before + after);
      attempt(before + after.charAt(0) + from.charAt(0) + after.slice(1));
      for (const letter of alphabet) {
        attempt(before + letter + from);
        attempt(before + letter + after);
      }
    }
    return slips;
  }
}

const blockOf = (text: string): number => text.charCodeAt(0) >> 7;

export function file<Key, Value>(sets: Map<Key, Set<Value>>, key: Key, value: Value): void {
  sets.set(key, (sets.get(key) ?? new Set<Value>()).add(value));
}

export function unfile<Key, Value>(sets: Map<Key, Set<Value>>, key: Key, value: Value): void {
  const set = sets.get(key);
  if (set?.delete(value) && set.size === 0) sets.delete(key);
}
