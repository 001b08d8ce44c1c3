import { randomInt } from 'node:crypto';
import { Column } from './columns.js';

const MOST_BYTES_OF_A_CODE_UNIT = 3;
const FNV_PRIME = 0x01000193;
/** Nobody can prepare texts that all fall into one slot. */
const SEED = randomInt(2 ** 31);

/** A list of strings, as UTF-8 laid end to end. Millions of them cost the garbage collector nothing. */
export class Strings {
  private bytes = Buffer.alloc(256);
  private readonly starts = new Column();

  constructor(texts: readonly string[] = []) {
    this.starts.push(0);
    for (const text of texts) this.push(text);
  }

  get length(): number {
    return this.starts.length - 1;
  }

  /** @returns the index of the string */
  push(text: string): number {
    const start = this.starts.at(this.length);
    const room = start + MOST_BYTES_OF_A_CODE_UNIT * text.length;
    if (room > this.bytes.length) {
      const larger = Buffer.alloc(Math.ceil(room * 1.5));
      this.bytes.copy(larger, 0, 0, start);
      this.bytes = larger;
    }
    return this.starts.push(start + this.bytes.write(text, start)) - 1;
  }

  dropLast(): void {
    this.starts.length--;
  }

  at(index: number): string {
    return this.bytes.toString('utf8', this.starts.at(index), this.starts.at(index + 1));
  }

  byteLengthOf(index: number): number {
    return this.starts.at(index + 1) - this.starts.at(index);
  }

  /** By code points. */
  compare(index: number, others: Strings, otherIndex: number): number {
    const [start, otherStart] = [this.starts.at(index), others.starts.at(otherIndex)];
    const length = this.byteLengthOf(index);
    const otherLength = others.byteLengthOf(otherIndex);
    for (let at = 0, end = Math.min(length, otherLength); at < end; at++) {
      const difference = (this.bytes[start + at] ?? 0) - (others.bytes[otherStart + at] ?? 0);
      if (difference !== 0) return difference;
    }
    return length - otherLength;
  }

  hashOf(index: number): number {
    let hash = SEED;
    for (let at = this.starts.at(index), end = this.starts.at(index + 1); at < end; at++)
      hash = Math.imul(hash ^ (this.bytes[at] ?? 0), FNV_PRIME);
    return hash ^ (hash >>> 16);
  }
}

/** Gives each distinct string a number, from 0 on. */
export class Numbering {
  readonly strings = new Strings();
  /** A hash table that is at most half full. A slot holds a number plus one, or zero. */
  private slots = new Int32Array(16);

  find(text: string): number | undefined {
    const known = this.slots[this.slotOf(this.strings.push(text))];
    this.strings.dropLast();
    return known ? known - 1 : undefined;
  }

  /** A new string gets the next number. */
  numberOf(text: string): number {
    const known = this.find(text);
    if (known !== undefined) return known;

    const number = this.strings.push(text);
    const isFull = 2 * number >= this.slots.length;
    if (isFull) this.slots = new Int32Array(2 * this.slots.length);
    for (let each = isFull ? 0 : number; each <= number; each++) this.slots[this.slotOf(each)] = each + 1;
    return number;
  }

  /** The slot of an equal string, or else the free one where it belongs. */
  private slotOf(index: number): number {
    const { strings, slots } = this;
    const mask = slots.length - 1;
    for (let slot = strings.hashOf(index) & mask; ; slot = (slot + 1) & mask) {
      const held = slots[slot];
      if (!held || strings.compare(held - 1, strings, index) === 0) return slot;
    }
  }
}
