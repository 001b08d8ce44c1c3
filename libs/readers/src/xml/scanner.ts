import { Parser } from 'htmlparser2';
import { DEEPEST_NESTING, LARGEST_RECORD, MIB } from '../limits.js';
import { UnreadableFile } from '../reader.js';
import type { Entities } from './entities.js';
import { XmlNode } from './node.js';

export interface Listener {
  open(tag: XmlNode): void;
  text(text: string, within: XmlNode): void;
  /** @param isLeftOpen whether it lacks its closing tag, and ends because an element around it does */
  close(node: XmlNode, isLeftOpen: boolean): void;
}

/**
 * Tells a listener of the elements in a text, and builds no tree itself. The parser is a forgiving one, since a strict
 * one cannot find its way back to the next record after a fault.
 */
export class Scanner {
  /** The innermost element that is open. */
  current?: XmlNode;
  private readonly parser: Parser;
  private depth = 0;
  private written = 0;
  private openedAt = -1;
  private pending = '';
  private isInCdata = false;
  /** Where the line feeds are that the parser has yet to pass. */
  private feeds: number[] = [];
  private feedsPassed = 0;
  private earlierLines = 1;

  constructor(
    private readonly listener: Listener,
    private readonly entities: Entities,
  ) {
    const handlers = {
      onopentag: (name: string, attributes: Record<string, string>) => this.open(name, attributes),
      onclosetag: (_: string, isImplied: boolean) => this.close(isImplied),
      ontext: (text: string) => this.gather(text),
      oncdatastart: () => this.flush(true),
      oncdataend: () => this.flush(false),
    };
    this.parser = new Parser(handlers, { xmlMode: true, decodeEntities: false });
  }

  /** How many characters have been read. */
  get offset(): number {
    return this.parser.endIndex;
  }

  get line(): number {
    while ((this.feeds[this.feedsPassed] ?? Infinity) < this.parser.startIndex) this.feedsPassed++;
    return this.earlierLines + this.feedsPassed;
  }

  write(chunk: string): void {
    this.earlierLines = this.line;
    this.feeds = this.feeds.slice(this.feedsPassed);
    this.feedsPassed = 0;
    for (let at = chunk.indexOf('\n'); at >= 0; at = chunk.indexOf('\n', at + 1)) this.feeds.push(this.written + at);
    this.written += chunk.length;
    this.entities.allowFor(chunk.length);
    this.parser.write(chunk);
    if (this.written - this.offset > LARGEST_RECORD) {
      const what = 'a comment, a CDATA section or an attribute';
      throw new UnreadableFile(`${what} is never closed, or is longer than ${LARGEST_RECORD / MIB} MiB.`, this.line);
    }
  }

  private open(name: string, attributes: Record<string, string>): void {
    this.flush();
    if (++this.depth > DEEPEST_NESTING)
      throw new UnreadableFile(`its elements nest more than ${DEEPEST_NESTING} deep. Is one never closed?`, this.line);
    for (const key in attributes)
      attributes[key] = this.entities.resolve((attributes[key] ?? '').replace(/[\t\n]/g, ' '));
    this.current = new XmlNode(name, attributes, this.line, this.current);
    this.openedAt = this.offset;
    this.listener.open(this.current);
  }

  /** The parser calls the end of `<a/>` implied too. */
  private close(isImplied: boolean): void {
    this.flush();
    const node = this.current;
    if (!node) return;
    this.depth--;
    this.current = node.parent;
    const isLeftOpen = isImplied && this.openedAt !== this.offset;
    this.openedAt = -1;
    this.listener.close(node, isLeftOpen);
  }

  /** A reference may lie across two pieces, so they are joined. Text beyond the limit belongs to no record that is taken. */
  private gather(text: string): void {
    if (this.pending.length <= LARGEST_RECORD) this.pending += text;
  }

  private flush(entersCdata = false): void {
    const { pending, current, isInCdata } = this;
    if (pending !== '' && current) this.listener.text(isInCdata ? pending : this.entities.resolve(pending), current);
    this.pending = '';
    this.isInCdata = entersCdata;
  }
}
