import { DEEPEST_NESTING, LARGEST_RECORD, MIB } from '../limits.js';
import { Cursor } from './cursor.js';
import { extentOf } from './extent.js';

/** The text of what stands where a record should, or why it cannot be had. */
export type Piece = { readonly line: number } & ({ readonly text: string } | { readonly fault: string });

/** The text ends within a record, or within what is around the records. */
export class CutShort extends Error {
  constructor(
    readonly line: number,
    readonly recordLine?: number,
  ) {
    super('The text is cut short.');
  }
}

/** What is around the records is not JSON. */
export class BrokenWrapper extends Error {}

const KEY = /^("(?:[^"\\\n]|\\.){0,4096}")\s*:/;
const LONGEST_KEY = 32_768;

/** Cuts the records out of a text of any length, and holds one at a time. */
export class Splitter {
  /** Whether the path has led to a list or an object. */
  hasArrived = false;
  readonly cursor: Cursor;

  constructor(text: AsyncIterable<string>) {
    this.cursor = new Cursor(text);
  }

  /** @param path leads from each top-level value to a list of records, or to one record */
  async *pieces(path: readonly string[]): AsyncGenerator<Piece> {
    const { cursor } = this;
    try {
      for (let first = await this.nextTopLevel(); first; first = await this.nextTopLevel()) {
        if (first === '{' || first === '[') {
          yield* this.topLevelValue(path);
          continue;
        }
        yield { line: cursor.line, fault: 'the line does not begin with a JSON object.' };
        if (cursor.indent === '' || cursor.indent === undefined) await this.passToNextValue();
        else await cursor.seek(/\n/g);
      }
    } finally {
      await cursor.close();
    }
  }

  /** Passes lines of comment, and the fence that JSON has when it is copied from Markdown. */
  async nextTopLevel(): Promise<string | undefined> {
    const { cursor } = this;
    while (/[/#`]/.test((await cursor.next()) ?? '') && cursor.indent !== undefined) await cursor.seek(/\n/g);
    return cursor.text[0];
  }

  /** Stops at the value of each member of the object or list at hand, which the caller must then pass. */
  async *members(): AsyncGenerator<string> {
    const { cursor } = this;
    const isList = cursor.take(1) === '[';
    for (let index = 0; (await this.nextWithin()) !== (isList ? ']' : '}'); index++) {
      const name = isList ? String(index) : await this.key();
      await this.nextWithin();
      yield name;
    }
    cursor.take(1);
  }

  async skip(): Promise<void> {
    if (/^[\]}]/.test(this.cursor.text)) throw new BrokenWrapper();
    if (!(await this.cursor.skipValue())) throw new CutShort(this.cursor.line);
  }

  /** Takes what stands at hand in a list of records. */
  async piece(): Promise<Piece> {
    const { cursor } = this;
    const { line } = cursor;
    if (cursor.text.startsWith('{')) return this.record();
    if (await this.keyAtHand()) return this.record();
    if (cursor.text.startsWith('}')) cursor.take(1);
    else await this.skip();
    return { line, fault: 'what stands here is not a JSON object, as a record must be.' };
  }

  private async *topLevelValue(path: readonly string[]): AsyncGenerator<Piece> {
    try {
      yield* this.along(path);
    } catch (error) {
      if (!(error instanceof BrokenWrapper)) throw error;
      const fault = 'the JSON around the records is not valid here, so the rest of this value is passed over.';
      yield { line: this.cursor.line, fault };
      await this.passToNextValue();
    }
  }

  private async *along([step, ...rest]: readonly string[]): AsyncGenerator<Piece> {
    const first = this.cursor.text[0];
    if (first !== '{' && first !== '[') return await this.skip();
    this.hasArrived ||= step === undefined;
    if (step === undefined && first === '{') return yield await this.record();

    for await (const name of this.members()) {
      if (step === undefined) yield await this.piece();
      else if (step === name || step === '*') yield* this.along(rest);
      else if (first === '[' && !/^\d+$/.test(step)) yield* this.intoObject([step, ...rest]);
      else await this.skip();
    }
  }

  private async *intoObject(path: readonly string[]): AsyncGenerator<Piece> {
    if (this.cursor.text.startsWith('{')) yield* this.along(path);
    else await this.skip();
  }

  private async record(): Promise<Piece> {
    const { cursor } = this;
    const { line } = cursor;
    const indent = cursor.text.startsWith('{') ? cursor.indent : undefined;
    let extent = extentOf(cursor.text, indent);
    while (extent.ending === 'open' && cursor.text.length <= LARGEST_RECORD && (await cursor.more())) {
      extent = extentOf(cursor.text, indent);
    }

    const { ending, length } = extent;
    const isTooLong = ending !== 'too-deep' && (length ?? cursor.text.length) > LARGEST_RECORD;
    if (length !== undefined) {
      const text = cursor.take(length);
      if (ending === 'closed' && !isTooLong) return { line, text };
      if (!isTooLong) return { line, fault: 'the record is never closed: a bracket or a quotation mark is missing.' };
    } else if (ending === 'open' && !isTooLong) {
      cursor.take(cursor.text.length);
      throw new CutShort(cursor.line, line);
    } else if (!(await cursor.skipValue())) {
      throw new CutShort(cursor.line, line);
    }
    const excess = isTooLong ? `is longer than ${LARGEST_RECORD / MIB} MiB` : `nests more than ${DEEPEST_NESTING} deep`;
    return { line, fault: `the record ${excess}.` };
  }

  private async nextWithin(): Promise<string> {
    const next = await this.cursor.next();
    if (next === undefined) throw new CutShort(this.cursor.line);
    return next;
  }

  private async keyAtHand(): Promise<RegExpExecArray | null> {
    const { cursor } = this;
    if (!cursor.text.startsWith('"')) return null;
    let key = KEY.exec(cursor.text);
    while (!key && cursor.text.length < LONGEST_KEY && (await cursor.more())) key = KEY.exec(cursor.text);
    return key;
  }

  private async key(): Promise<string> {
    const { cursor } = this;
    const [whole, quoted] = (await this.keyAtHand()) ?? [];
    if (whole === undefined || quoted === undefined) {
      throw cursor.isAtEnd && /^"[^:]*$/.test(cursor.text) ? new CutShort(cursor.line) : new BrokenWrapper();
    }
    cursor.take(whole.length);
    try {
      return JSON.parse(quoted) as string;
    } catch {
      throw new BrokenWrapper();
    }
  }

  /** Passes this line, and the indented lines that go on from it. */
  private async passToNextValue(): Promise<void> {
    const { cursor } = this;
    while ((await cursor.seek(/\n/g)) && (await cursor.next())) {
      if (cursor.indent === '' && !/^[\]}]/.test(cursor.text)) return;
    }
  }
}
