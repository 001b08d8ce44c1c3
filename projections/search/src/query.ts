import { Refusal } from '#libs/vault';
import { tokensOf } from '#libs/words';

export interface Word {
  readonly spelling: string;
  /** Where it stands in the query. */
  readonly start: number;
  readonly end: number;
  /** Whether a star lets other letters come before it, or after it. */
  readonly opensLeft: boolean;
  readonly opensRight: boolean;
}

/** Words that must stand side by side in one text. Most terms have one. */
export interface Term {
  readonly kind: 'term';
  readonly words: readonly Word[];
  readonly field?: string;
  /** If so, its words are not inflected. */
  readonly isQuoted: boolean;
}

/** Terms that together are a label of a concept. The parser gives none: they are marked afterwards. */
export interface Phrase {
  readonly kind: 'phrase';
  readonly terms: readonly Term[];
  readonly written: string;
  readonly isExcluded: boolean;
}

export type Query =
  | Term
  | Phrase
  | { readonly kind: 'all' | 'any'; readonly parts: readonly Query[] }
  | { readonly kind: 'not'; readonly part: Query };

const MOST_WORDS = 50;
const DEEPEST_NESTING = 10;
const QUOTES = '"„“”«»';
const QUOTED = new RegExp(`[${QUOTES}]([^${QUOTES}]*)[${QUOTES}]?`, 'y');
const BARE = new RegExp(String.raw`[^\s()${QUOTES}]+`, 'y');
const FIELD = new RegExp(String.raw`([^\s():${QUOTES}]+):(?=[^\s)])`, 'y');

/**
 * Reads what people type, pasted titles included: a stray bracket, quotation mark or operator is passed over. Nothing
 * is given for a query without words.
 * @param isField a name before a colon is a field only if this says so
 */
export function parseQuery(text: string, isField: (name: string) => boolean): Query | undefined {
  const query = new Parser(text, isField).sequence(undefined, 0);
  refuseIfWordy(termsOf(query).flatMap(({ words }) => words));
  return query;
}

export function refuseIfWordy(words: readonly unknown[]): void {
  if (words.length > MOST_WORDS) throw new Refusal('invalid-parameter', `q may hold ${MOST_WORDS} words at most.`);
}

/** @param isWanted leaves out the terms that exclude */
export function termsOf(query: Query | undefined, isWanted = false): Term[] {
  if (!query || (query.kind === 'not' && isWanted)) return [];
  if (query.kind === 'term') return [query];
  if (query.kind === 'phrase') return [...query.terms];
  return (query.kind === 'not' ? [query.part] : query.parts).flatMap((part) => termsOf(part, isWanted));
}

/** All the words of a text, as one term. */
export function termOf(text: string, isQuoted: boolean, field?: string, offset = 0): Term | undefined {
  const words = tokensOf(text).map(({ word, start, end }) => ({
    spelling: word,
    start: offset + start,
    end: offset + end,
    opensLeft: text[start - 1] === '*',
    opensRight: text[end] === '*',
  }));
  return words.length > 0 ? { kind: 'term', words, field, isQuoted } : undefined;
}

class Parser {
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly isField: (name: string) => boolean,
  ) {}

  /** Up to the closing bracket, or the end. OR binds its two neighbours. */
  sequence(field: string | undefined, depth: number): Query | undefined {
    if (depth > DEEPEST_NESTING) {
      throw new Refusal('invalid-parameter', `q may nest brackets ${DEEPEST_NESTING} deep at most.`);
    }
    const choices: Query[][] = [];
    let isAlternative = false;
    while (this.take(/\s*/y) && this.at < this.text.length) {
      if (this.take(/\)/y)) {
        if (depth > 0) break;
      } else if (choices.length > 0 && this.take(/OR(?=\s+[^\s)]|[("])/y)) {
        isAlternative = true;
      } else if (choices.length === 0 || !this.take(/AND(?=\s+[^\s)]|[("])/y)) {
        const part = this.part(field, depth);
        if (part && isAlternative) choices.at(-1)?.push(part);
        else if (part) choices.push([part]);
        isAlternative &&= !part;
      }
    }
    return joined(
      'all',
      choices.flatMap((parts) => joined('any', parts) ?? []),
    );
  }

  private part(outerField: string | undefined, depth: number): Query | undefined {
    const isExcluded = this.take(/-(?=[^\s)-])|NOT(?:\s+(?=[^\s)])|(?=[("]))/y);
    const part = this.operand(this.field() ?? outerField, depth);
    return part && isExcluded ? { kind: 'not', part } : part;
  }

  private field(): string | undefined {
    const start = this.at;
    const name = this.take(FIELD)?.[1];
    if (name && this.isField(name)) return name;
    this.at = start;
    return undefined;
  }

  private operand(field: string | undefined, depth: number): Query | undefined {
    if (this.take(/\(/y)) return this.sequence(field, depth + 1);
    const start = this.at;
    const quoted = this.take(QUOTED);
    if (quoted) return termOf(quoted[1] ?? '', true, field, start + 1);
    return termOf(this.take(BARE)?.[0] ?? '', false, field, start);
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (match) this.at = pattern.lastIndex;
    return match;
  }
}

function joined(kind: 'all' | 'any', parts: readonly Query[]): Query | undefined {
  return parts.length > 1 ? { kind, parts } : parts[0];
}
