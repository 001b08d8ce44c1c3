import { countLines } from '../text.js';

/** White space, and what joined files and JSON text sequences leave between values. */
// oxlint-disable-next-line no-control-regex
const SIGNIFICANT = /[^\s,\0\x1A\x1E]/g;
const DEEPEST_INDENT = 200;

/** A place in a text that comes in chunks. What lies behind it is forgotten. */
export class Cursor {
  /** What has come and not been passed. */
  text = '';
  line = 1;
  isAtEnd = false;
  /** What stands before it on its line, if that is only white space. */
  indent: string | undefined = '';
  private readonly chunks: AsyncIterator<string>;

  constructor(text: AsyncIterable<string>) {
    this.chunks = text[Symbol.asyncIterator]();
  }

  /** At least doubles the text, so that looking through it afresh each time is linear work. False if no more came. */
  async more(): Promise<boolean> {
    const { length } = this.text;
    while (!this.isAtEnd && this.text.length <= 2 * length) {
      const next = await this.chunks.next();
      if (next.done) this.isAtEnd = true;
      else this.text += next.value;
    }
    return this.text.length > length;
  }

  take(length: number): string {
    const taken = this.text.slice(0, length);
    this.text = this.text.slice(length);
    const feeds = countLines(taken);
    this.line += feeds;
    const before = feeds > 0 ? '' : this.indent;
    const last = feeds > 0 ? taken.slice(taken.lastIndexOf('\n') + 1) : taken;
    const isIndent = before !== undefined && before.length + last.length <= DEEPEST_INDENT && last.trim() === '';
    this.indent = isIndent ? before + last : undefined;
    return taken;
  }

  /** Moves to the next character that matches, and gives it. Nothing at the end of the text. */
  async seek(character: RegExp): Promise<string | undefined> {
    do {
      character.lastIndex = 0;
      const match = character.exec(this.text);
      this.take(match?.index ?? this.text.length);
      if (match) return match[0];
    } while (await this.more());
    return undefined;
  }

  /** Moves to where the next value, key or closing bracket begins. */
  next(): Promise<string | undefined> {
    return this.seek(SIGNIFICANT);
  }

  /** Passes a value of any size and depth without holding it. False if the text ends first. */
  async skipValue(): Promise<boolean> {
    if (!/^["[{]/.test(this.text)) return (await this.seek(/[,\]}\n]/g)) !== undefined;
    let [depth, isInString, isEscaped] = [0, false, false];
    do {
      const { text } = this;
      for (let at = 0; at < text.length; at++) {
        const character = text[at];
        if (isEscaped) isEscaped = false;
        else if (character === '"') isInString = !isInString;
        else if (isInString) isEscaped = character === '\\';
        else if (character === '{' || character === '[') depth++;
        else if (character === '}' || character === ']') depth--;
        if (depth > 0 || isInString) continue;
        this.take(at + 1);
        return true;
      }
      this.take(text.length);
    } while (await this.more());
    return false;
  }

  async close(): Promise<void> {
    await this.chunks.return?.();
  }
}
