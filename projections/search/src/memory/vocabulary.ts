import { fold } from '#libs/words';

/** Words are filed under this many of their first letters. */
const SHELF_MARK = 2;

/** Numbers every word that the texts hold. */
export class Vocabulary {
  readonly spellings: string[] = [];
  readonly folded: string[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly shelves = new Map<string, number[]>();

  /** -1 for a word that no text holds. */
  find(spelling: string): number {
    return this.numbers.get(spelling) ?? -1;
  }

  /** A new word gets the next number. */
  numberOf(spelling: string): number {
    const known = this.numbers.get(spelling);
    if (known !== undefined) return known;

    const word = this.spellings.push(spelling) - 1;
    const folded = fold(spelling);
    this.folded.push(folded === spelling ? spelling : folded);
    this.numbers.set(spelling, word);
    const shelf = this.shelves.get(folded.slice(0, SHELF_MARK));
    if (shelf) shelf.push(word);
    else this.shelves.set(folded.slice(0, SHELF_MARK), [word]);
    return word;
  }

  /**
   * The words whose folded form passes the test.
   * @param beginnings if every such word begins with one of these, only their shelves are searched
   */
  where(test: (folded: string) => boolean, beginnings: Iterable<string> = ['']): number[] {
    const marks = new Set(Array.from(beginnings, (beginning) => beginning.slice(0, SHELF_MARK)));
    const shelves = [...marks].flatMap((mark) =>
      mark.length === SHELF_MARK ? mark : [...this.shelves.keys()].filter((other) => other.startsWith(mark)),
    );
    return [...new Set(shelves)].flatMap(
      (mark) => this.shelves.get(mark)?.filter((word) => test(this.folded[word] ?? '')) ?? [],
    );
  }
}
