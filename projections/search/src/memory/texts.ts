import { wordsOf } from '#libs/words';
import type { FieldText } from '../document.js';
import { Column, Lists } from './columns.js';
import { Numbering } from './strings.js';
import { Vocabulary } from './vocabulary.js';

/** The texts of one field of whose language the same is known. */
export interface Kind extends Omit<FieldText, 'text'> {
  /** Those that are kept as written, and the text that each of them is. */
  readonly wordings: Numbering;
  readonly textOfWording: Column;
}

/** A longer text is seldom repeated, and is not worth keeping as written. */
const LONGEST_SHARED_TEXT = 200;
const NONE = -1;

/**
 * An inverted index with positions. A text that many objects share, such as a name, is indexed once: words lead to
 * texts, and each object lists its texts.
 */
export class Texts {
  readonly vocabulary = new Vocabulary();
  readonly ofObject = new Lists();
  /** The words of each text. An index into all of them is called a place. */
  readonly words = new Lists();
  /** How many objects have each text. What none has any more must not be shown. */
  readonly uses = new Column();
  readonly kinds: Kind[] = [];
  private readonly kindsByField = new Map<string, Kind[]>();
  private readonly wordingOfText = new Column();
  private readonly textAtPlace = new Column();
  // The places of a word form a chain, from its last to its first.
  private readonly lastPlaceOfWord = new Column();
  private readonly placeBefore = new Column();

  get count(): number {
    return this.uses.length;
  }

  get fields(): string[] {
    return [...this.kindsByField.keys()];
  }

  isKept(text: number): boolean {
    return this.wordingOfText.at(text) !== NONE;
  }

  /** Only a short text is kept. */
  writtenOf(text: number): string | undefined {
    return this.isKept(text) ? this.kinds[text]?.wordings.strings.at(this.wordingOfText.at(text)) : undefined;
  }

  /** Of two texts that are kept, the one with fewer bytes comes first, and else the one with lower code points. */
  compareKept(a: number, b: number): number {
    const own = this.kinds[a]?.wordings.strings;
    const others = this.kinds[b]?.wordings.strings;
    if (!own || !others) return 0;
    const wording = this.wordingOfText.at(a);
    const other = this.wordingOfText.at(b);
    return own.byteLengthOf(wording) - others.byteLengthOf(other) || own.compare(wording, others, other);
  }

  /** @returns the number of the list */
  add(texts: readonly FieldText[]): number {
    const own = texts.map((each) => this.numberOf(each.text, this.kindOf(each)));
    for (const text of own) this.uses.add(text, 1);
    return this.ofObject.push(own);
  }

  remove(object: number): void {
    for (const text of this.ofObject.at(object)) this.uses.add(text, -1);
  }

  /** Visits each place where the word stands in a text that is in use. */
  forEachPlace(word: number, visit: (place: number, text: number) => void): void {
    for (let place = this.lastPlaceOfWord.at(word); place !== NONE; place = this.placeBefore.at(place)) {
      const text = this.textAtPlace.at(place);
      if (this.uses.at(text) > 0) visit(place, text);
    }
  }

  usesOf(field: string, value: string): number {
    let uses = 0;
    for (const { wordings, textOfWording } of this.kindsByField.get(field) ?? []) {
      const wording = wordings.find(value);
      if (wording !== undefined) uses += this.uses.at(textOfWording.at(wording));
    }
    return uses;
  }

  frequencyOf(word: number): number {
    let frequency = 0;
    this.forEachPlace(word, (_, text) => (frequency += this.uses.at(text)));
    return frequency;
  }

  private kindOf({ field, isEnglish, language }: FieldText): Kind {
    const kinds = this.kindsByField.get(field) ?? [];
    const known = kinds.find((kind) => kind.isEnglish === isEnglish && kind.language === language);
    if (known) return known;
    const kind: Kind = { field, isEnglish, language, wordings: new Numbering(), textOfWording: new Column() };
    this.kindsByField.set(field, [...kinds, kind]);
    return kind;
  }

  private numberOf(value: string, kind: Kind): number {
    if (value.length > LONGEST_SHARED_TEXT) return this.index(value, kind, NONE);
    const wording = kind.wordings.numberOf(value);
    if (wording === kind.textOfWording.length) kind.textOfWording.push(this.index(value, kind, wording));
    return kind.textOfWording.at(wording);
  }

  private index(value: string, kind: Kind, wording: number): number {
    const text = this.uses.push(0);
    this.wordingOfText.push(wording);
    this.kinds.push(kind);

    const words = wordsOf(value).map((spelling) => this.vocabulary.numberOf(spelling));
    this.words.push(words);
    for (const word of words) {
      if (word === this.lastPlaceOfWord.length) this.lastPlaceOfWord.push(NONE);
      this.placeBefore.push(this.lastPlaceOfWord.at(word));
      this.lastPlaceOfWord.items[word] = this.textAtPlace.push(text);
    }
    return text;
  }
}
