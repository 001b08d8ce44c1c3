import { decodeHTMLStrict } from 'entities/decode';
import { MIB } from '../limits.js';
import { UnreadableFile } from '../reader.js';

const REFERENCE = /&(#x[\da-f]+|#\d+|[a-z_][\w.:-]{0,63});/gi;
const DECLARATION = /<!ENTITY\s+([^\s%]+)\s+(?:"([^"]*)"|'([^']*)')/g;
const DEEPEST = 20;
/** Beyond the first mebibyte, entities may make a document this many times as long. */
const MOST_GROWTH = 10;

/**
 * Resolves references by the document's own declarations and then by HTML's names, which are those of the ISO sets that
 * DTDs bring in. Nothing is ever fetched. An ampersand that begins no reference stands for itself.
 */
export class Entities {
  /** Those that could not be resolved, and were left as written. The reader clears it. */
  readonly unknown = new Set<string>();
  private readonly declared = new Map<string, string>();
  private allowance = MIB;

  constructor(doctype: string) {
    for (const [, name = '', double, single] of doctype.matchAll(DECLARATION)) {
      if (!this.declared.has(name)) this.declared.set(name, (double ?? single ?? '').replace(/<[^<>]*>/g, ' '));
    }
  }

  /** Tells it that so many more characters of the file have been read. */
  allowFor(characters: number): void {
    this.allowance = Math.min(this.allowance + MOST_GROWTH * characters, 4 * MIB);
  }

  resolve(text: string, depth = 0): string {
    return text.includes('&')
      ? text.replace(REFERENCE, (whole, name: string) => this.valueOf(whole, name, depth))
      : text;
  }

  private valueOf(reference: string, name: string, depth: number): string {
    const declared = this.declared.get(name);
    if (declared === undefined) {
      const value = decodeHTMLStrict(reference);
      if (value === reference && this.unknown.size < 10) this.unknown.add(reference);
      return value;
    }
    this.allowance -= declared.length + reference.length;
    if (depth > DEEPEST)
      throw new UnreadableFile(`its entities, such as ${reference}, refer to each other more than ${DEEPEST} deep.`);
    if (this.allowance < 0)
      throw new UnreadableFile(`its entities, such as ${reference}, expand to far more than the file holds.`);
    return this.resolve(declared, depth + 1);
  }
}
