import { directFormOf } from '#libs/matching';
import { wordsOf } from '#libs/words';
import type { Asked } from './connector.js';

export const MOST_ROWS = 1000;

const PLACEHOLDER = /\{\{(\w+)\}\}/g;

/** An endpoint may expand \u before it parses, so a backslash is dropped rather than escaped. */
const literalOf = (text: string): string => `"${text.replace(/[\\\p{Cc}]/gu, ' ').replace(/["']/g, '\\$&')}"`;

/** In lower case, so that none is an operator of a search engine. Initials are left out. */
function searchedIn(text: string): string[] {
  const words = wordsOf(directFormOf(text));
  return words.some(({ length }) => length > 1) ? words.filter(({ length }) => length > 1) : words;
}

/** Each becomes a whole term of SPARQL. */
const FILLINGS = new Map<string, (asked: Asked) => string>([
  ['text', ({ text }) => literalOf(directFormOf(text))],
  ['words', ({ text }) => literalOf(searchedIn(text).join(' AND '))],
  ['last', ({ text }) => literalOf(searchedIn(text).at(-1) ?? '')],
  ['lang', ({ lang }) => literalOf(/^[a-z]{2,3}(?![a-z])/.exec(lang?.toLowerCase() ?? '')?.[0] ?? 'en')],
  ['limit', () => String(MOST_ROWS)],
]);

export const hasWordsToAsk = (text: string): boolean => searchedIn(text).length > 0;

export function filled(template: string, asked: Asked): string {
  return template.replace(PLACEHOLDER, (whole, name: string) => FILLINGS.get(name)?.(asked) ?? whole);
}

export function whyNoTemplate(template: string): string | undefined {
  const names = Array.from(template.matchAll(PLACEHOLDER), ([, name = '']) => name);
  const unknown = names.find((name) => !FILLINGS.has(name));
  const known = [...FILLINGS.keys()].map((name) => `{{${name}}}`).join(', ');
  if (unknown) return `has {{${unknown}}}, which is none of ${known}`;
  if (/["']\{\{\w+\}\}|\{\{\w+\}\}["']/.test(template))
    return 'must not quote a placeholder, which brings its own quotes';
  if (!names.some((name) => ['text', 'words', 'last'].includes(name)))
    return 'must use {{text}}, {{words}} or {{last}}';
  const selects = [/\bselect\b/i, /\?term\b/, /\?label\b/].every((part) => part.test(template));
  return selects ? undefined : 'must be a SELECT of ?term and ?label';
}
