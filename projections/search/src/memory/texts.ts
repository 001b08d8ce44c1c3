import { wordsOf } from '#libs/words';
import type { FieldText } from '../document.js';
import { Column, Lists } from './columns.js';
import { Vocabulary } from './vocabulary.js';

/** The texts of one field of whose language the same is known. */
export interface Kind extends Omit<FieldText, 'text'> {
  readonly known: Map<string, number>;
}

/** A longer text is seldom repeated, and is not worth keeping as written. */
const LONGEST_SHARED_TEXT = 200;
const NONE = -1;

const nameOf = ({ field, isEnglish, language = '' }: FieldText): string => `${field}:${isEnglish}:${language}`;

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
  readonly written: (string | undefined)[] = [];
  readonly kinds: Kind[] = [];
  private readonly kindsByName = new Map<string, Kind>();
  private readonly textAtPlace = new Column();
  // The places of a word form a chain, from its last to its first.
  private readonly lastPlaceOfWord = new Column();
  private readonly placeBefore = new Column();

  get count(): number {
    return this.uses.length;
  }

  get fields(): string[] {
    return Array.from(this.kindsByName.values(), ({ field }) => field);
  }

  /** @returns the number of the list */
  add(texts: readonly FieldText[]): number {
    const own = texts.map((each) => {
      const kind = this.kindsByName.get(nameOf(each)) ?? this.begin(each);
      return kind.known.get(each.text) ?? this.index(each.text, kind);
    });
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
    const texts = [...this.kindsByName.values()].map((kind) =>
      kind.field === field ? kind.known.get(value) : undefined,
    );
    return texts.reduce((sum: number, text) => sum + (text === undefined ? 0 : this.uses.at(text)), 0);
  }

  frequencyOf(word: number): number {
    let frequency = 0;
    this.forEachPlace(word, (_, text) => (frequency += this.uses.at(text)));
    return frequency;
  }

  private begin(first: FieldText): Kind {
    const { field, isEnglish, language } = first;
    const kind: Kind = { field, isEnglish, language, known: new Map() };
    this.kindsByName.set(nameOf(first), kind);
    return kind;
  }

  private index(value: string, kind: Kind): number {
    const text = this.uses.push(0);
    const isShared = value.length <= LONGEST_SHARED_TEXT;
    if (isShared) kind.known.set(value, text);
    this.written.push(isShared ? value : undefined);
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
