import { setImmediate } from 'node:timers/promises';
import { type Token, tokensOf } from '#libs/words';
import { type Entry, type Mention, textsOf } from './document.js';
import type { Vocabulary } from './memory/vocabulary.js';
import type { Pattern } from './patterns.js';

/** A passage of a text that matched. */
export interface Snippet {
  readonly field: string;
  readonly text: string;
  /** The start and the end of each match in `text`, in UTF-16 code units. */
  readonly marks: readonly Mark[];
  /** The text, escaped, with a `<mark>` around each match. */
  readonly html: string;
}

type Mark = readonly [start: number, end: number];

const MOST_SNIPPETS = 3;
const LONGEST_PASSAGE = 160;
const LEAD_IN = 50;
/** A long text is read a window at a time, up to its first match, and other requests are served in between. */
const [WINDOW, MARGIN] = [10_000, 1000];

interface Match {
  readonly field: string;
  readonly text: string;
  /** Those around the marks. */
  readonly tokens: readonly Token[];
  readonly marks: readonly Mark[];
  /** How many of the query's terms are marked. */
  readonly terms: number;
}

/**
 * The passages that match the most terms, and of equals the title.
 * @param mentions those by which the object was found. Each is marked whole, unless it holds a word that was sought.
 */
export async function snippetsOf(
  entry: Entry,
  patterns: readonly Pattern[],
  vocabulary: Vocabulary,
  mentions: readonly Mention[],
): Promise<Snippet[]> {
  const matches: Match[] = [];
  let unbroken = 0;
  for (const { field, text, isEnglish } of textsOf(entry)) {
    const covering = patterns.filter((pattern) => pattern.covers(field, text));
    for (let from = 0; from < text.length && covering.length > 0; from += WINDOW) {
      if (unbroken >= WINDOW) unbroken = await setImmediate(0);
      unbroken += Math.min(text.length, WINDOW);
      const tokens = tokensAround(text, from);
      const words = tokens.map(({ word }) => vocabulary.find(word));
      const found = covering.map((pattern) => marksOf(pattern, tokens, words, isEnglish));
      const marks = found.flat().sort(([a], [b]) => a - b);
      if ((marks[0]?.[0] ?? Infinity) >= from + WINDOW) continue;
      matches.push({ field, text, tokens, marks, terms: found.filter(({ length }) => length > 0).length });
      break;
    }
  }
  for (const { field, text } of mentions) {
    const tokens = tokensAround(text, 0);
    const end = tokens.findLast((token) => token.end <= LONGEST_PASSAGE)?.end;
    matches.push({
      field,
      text,
      tokens,
      marks: [[0, text.length > LONGEST_PASSAGE && end ? end : text.length]],
      terms: 0,
    });
  }
  return matches
    .sort((a, b) => b.terms - a.terms || Number(b.field === 'title') - Number(a.field === 'title'))
    .filter(({ text }, place, all) =>
      all.slice(0, Math.min(place, 2 * MOST_SNIPPETS)).every((other) => other.text !== text),
    )
    .slice(0, MOST_SNIPPETS)
    .map(({ field, text, tokens, marks }) => ({ field, ...passageOf(text, tokens, merged(marks)) }));
}

/** Those of a window and its margins, without the two that the edges may have cut. */
function tokensAround(text: string, from: number): Token[] {
  const [first, last] = [Math.max(0, from - MARGIN), from + WINDOW + MARGIN];
  return tokensOf(text.slice(first, last))
    .slice(first > 0 ? 1 : 0, last < text.length ? -1 : undefined)
    .map(({ word, start, end }) => ({ word, start: first + start, end: first + end }));
}

function marksOf(
  { variants }: Pattern,
  tokens: readonly Token[],
  words: readonly number[],
  isEnglish: boolean,
): Mark[] {
  return tokens.flatMap(({ start }, place) => {
    const isMatch = variants.every((each, offset) => {
      const variant = each.get(words[place + offset] ?? -1);
      return variant && !(variant.isPolishForm && isEnglish);
    });
    return isMatch ? [[start, tokens[place + variants.length - 1]?.end ?? start] as const] : [];
  });
}

function merged(marks: readonly Mark[]): Mark[] {
  const apart: [number, number][] = [];
  for (const [start, end] of marks) {
    const last = apart.at(-1);
    if (last && start <= last[1]) last[1] = Math.max(last[1], end);
    else apart.push([start, end]);
  }
  return apart;
}

/** Whole words around the first match. */
function passageOf(whole: string, tokens: readonly Token[], all: readonly Mark[]): Omit<Snippet, 'field'> {
  const [firstStart = 0, firstEnd = 0] = all[0] ?? [];
  const earliest = Math.min(firstStart - LEAD_IN, whole.length - LONGEST_PASSAGE);
  const from = earliest <= 0 ? 0 : (tokens.find(({ start }) => start >= earliest)?.start ?? 0);
  const latest = from + LONGEST_PASSAGE;
  const to =
    latest >= whole.length ? whole.length : Math.max(firstEnd, tokens.findLast(({ end }) => end <= latest)?.end ?? 0);

  const opening = from > 0 ? '…' : '';
  const text = opening + whole.slice(from, to) + (to < whole.length ? '…' : '');
  const shift = opening.length - from;
  const marks = all
    .filter(([start]) => start < to)
    .map(([start, end]): Mark => [start + shift, Math.min(end, to) + shift]);
  return { text, marks, html: htmlOf(text, marks) };
}

function htmlOf(text: string, marks: readonly Mark[]): string {
  const edges = [0, ...marks.flat()];
  return edges
    .map((edge, place) => text.slice(edge, edges[place + 1]).replace(/[&<>"']/g, (sign) => ENTITIES[sign] ?? sign))
    .map((piece, place) => (place % 2 === 1 ? `<mark>${piece}</mark>` : piece))
    .join('');
}

const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};
