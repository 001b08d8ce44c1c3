import { between, type Bounds } from './calendar.js';
import { periodOf } from './periods.js';
import { plainWordsOf } from './wording.js';

/** More than any one period is named by. */
const MOST_BORROWED_WORDS = 4;
/** A remark with one of these says that the years before it are counted from another beginning. */
const OTHER_ERA = /\b(?:a ?h|a ?m|b ?p|b ?e|hij?ra|hijri|hegira|hidzry|mundi|calendar|kalendarz\w*)\b/;

/**
 * Reads a date as a cataloguer writes it: periods, ranges of them, and lists of those. It stops at words that tell of
 * later events, as in "1796, printed 1800", and gives nothing if the beginning is not understood.
 */
export function readWritten(text: string): Bounds[] {
  const spans = readList(plainWordsOf(text));
  // Brackets may also hold a remark, as in "1970 [possibly 1969]".
  return spans.length > 0 || !text.includes(' [') ? spans : readList(plainWordsOf(text.replaceAll(' [', ', ')));
}

function readList(words: string): Bounds[] {
  const [, opening, list = '', closing] =
    /^(?:(before|after) )?(.*?)(?: (onwards|backwards|to))?(?: ,)?$/s.exec(words) ?? [];
  const pieces = list.split(/ (to|or|and|,) /);
  const joins = ['', ...pieces.filter((_, index) => index % 2 === 1)];
  const terms = pieces.filter((_, index) => index % 2 === 0);
  const periods = completed(terms, joins).map(periodOf);

  const spans: Bounds[] = [];
  for (const [index, period] of periods.entries()) {
    const join = joins[index];
    if (!period && (join === ',' || join === 'and')) {
      return OTHER_ERA.test(terms[index] ?? '') && !/\d/.test(terms[index] ?? '') ? [] : opened(spans, opening);
    }
    const span = period && join === 'to' ? between(spans.pop()?.earliest, period.latest) : period;
    if (!span) return [];
    spans.push(span);
  }
  return opened(opened(spans, opening), closing);
}

/** "Before 1866" is taken to allow 1866 itself, as a terminus ante quem does. */
function opened(spans: Bounds[], word: string | undefined): Bounds[] {
  if (word === undefined) return spans;
  const isOpening = word === 'before' || word === 'after';
  const index = isOpening ? 0 : spans.length - 1;
  const { earliest, latest } = spans[index] ?? {};
  const open = word === 'before' || word === 'backwards' ? between(undefined, latest) : between(earliest);
  return open ? spans.with(index, open) : spans;
}

/** Gives each term what it leaves to its neighbour to say: "1830 to 41", "18 to 19 century", "500 to 400 bce". */
function completed(written: readonly string[], joins: readonly string[]): string[] {
  const terms = [...written];
  for (let index = terms.length - 2; index >= 0; index--) {
    const [term = '', next = ''] = terms.slice(index);
    if (joins[index + 1] === ',') continue;
    const dated = next.endsWith(' bce') && !term.endsWith('ce') ? `${term} bce` : term;
    const isOrdinal = /(?:century|millennium) bce$/.test(next) && !/century|millennium/.test(term);
    const endings = wordRuns(next, (words, count) => words.slice(-count));
    terms[index] =
      firstPeriod([...(isOrdinal ? [] : [dated]), ...endings.map((ending) => `${term} ${ending}`)]) ?? term;
  }
  for (let index = 1; index < terms.length; index++) {
    const [previous = '', term = ''] = terms.slice(index - 1);
    const beginnings = wordRuns(previous, (words, count) => words.slice(0, count));
    const fuller =
      joins[index] === ',' && /^\d/.test(term) ? [] : beginnings.map((beginning) => `${beginning} ${term}`);
    terms[index] = firstPeriod([joins[index] === ',' ? term : fullYear(previous, term), term, ...fuller]) ?? term;
  }
  return terms;
}

/** The longest first, and never all of the words. */
function wordRuns(term: string, take: (words: string[], count: number) => string[]): string[] {
  const words = term.split(' ');
  const most = Math.min(words.length - 1, MOST_BORROWED_WORDS);
  return Array.from({ length: most }, (_, fewer) => take(words, most - fewer).join(' '));
}

function firstPeriod(candidates: readonly string[]): string | undefined {
  return candidates.find((candidate) => periodOf(candidate) !== undefined);
}

/** "1998 to 02" ends in 2002, but "1850 to 40" is a slip that nobody can mend. */
function fullYear(previous: string, term: string): string {
  const [, year] = /^(?:\D* )?(\d{3,4})s?$/.exec(previous) ?? [];
  const [, digits = '', suffix] = /^(\d{1,3})(s| year|)$/.exec(term) ?? [];
  if (!year || !digits || digits.length >= year.length) return term;

  const modulus = 10 ** digits.length;
  const gap = Number(digits) - (Number(year) % modulus);
  return gap < 0 && gap > -modulus / 2 ? term : `${Number(year) + ((gap + modulus) % modulus)}${suffix}`;
}
