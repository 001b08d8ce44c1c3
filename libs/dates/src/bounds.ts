/** Years are astronomical: 0 is 1 BCE. A missing month or day leaves the whole year or month open. */
export interface CalendarDate {
  readonly year: number;
  readonly month?: number;
  readonly day?: number;
}

export interface Bounds {
  readonly earliest: CalendarDate;
  readonly latest: CalendarDate;
}

export interface DateValue {
  readonly value: string;
  readonly earliest?: unknown;
  readonly latest?: unknown;
}

const ISO_DATE = /^(-?\d{1,6})(?:-(\d\d)(?:-(\d\d)(?:T.+)?)?)?$/;
/** Marks of doubt, and words for what happened, which leave the years as they are. */
const ASIDES = /[[\]?~]|\b(?:circa|ca?|ok|about|exhibited|published|engraved|printed)(?:\.|\b|(?=\d))/gi;

const years = (first: number, last = first): Bounds => ({ earliest: { year: first }, latest: { year: last } });

/** The first pattern that matches the whole text and yields bounds wins. */
const PATTERNS: readonly [RegExp, (...parts: string[]) => Bounds | undefined][] = [
  [/^(-?\d{4}(?:-\d\d){0,2})(?:T[\d:.+Z-]+)?$/, (date) => between(date, date)],
  [/^(-?\d{4}(?:-\d\d){0,2})\/(-?\d{4}(?:-\d\d){0,2})$/, between],
  [/^(\d{3})$/, (year) => years(Number(year))],
  [/^(\d{3})(?:0s|X)$/, (decade) => years(Number(decade) * 10, Number(decade) * 10 + 9)],
  [/^(\d{3,4}) ?[-–—] ?(\d{1,4})$/, (first, last) => between(first, first.slice(0, -last.length) + last)],
];

/** Bounds that the cataloguer gave count before those read from the text. What is not understood has none. */
export function boundsOf({ value, earliest, latest }: DateValue): Bounds | undefined {
  const written = boundsOfText(value);
  const first = parseIso(earliest) ?? written?.earliest ?? parseIso(latest);
  const last = parseIso(latest) ?? written?.latest ?? first;
  return ordered(first, last);
}

/** What follows a comma tells of later events, as in "1796, printed 1800". */
function boundsOfText(text: string): Bounds | undefined {
  const [clause = ''] = text.slice(0, 200).split(/,\s+(?=\p{L})/u);
  const bare = clause.replace(ASIDES, '').trim();
  for (const [pattern, read] of PATTERNS) {
    const match = pattern.exec(bare);
    const bounds = match && read(...match.slice(1));
    if (bounds) return bounds;
  }
  return undefined;
}

function between(first: string, last: string): Bounds | undefined {
  return ordered(parseIso(first), parseIso(last));
}

function ordered(earliest?: CalendarDate, latest?: CalendarDate): Bounds | undefined {
  if (!earliest || !latest) return undefined;
  const start = earliest.year * 10_000 + (earliest.month ?? 1) * 100 + (earliest.day ?? 1);
  const end = latest.year * 10_000 + (latest.month ?? 12) * 100 + (latest.day ?? 31);
  return start <= end ? { earliest, latest } : undefined;
}

function parseIso(bound: unknown): CalendarDate | undefined {
  const match = typeof bound === 'string' || typeof bound === 'number' ? ISO_DATE.exec(String(bound)) : null;
  if (!match) return undefined;
  const [year = 0, month, day] = match.slice(1).map((part) => (part === undefined ? undefined : Number(part)));
  if (month !== undefined && (month < 1 || month > 12)) return undefined;
  if (day !== undefined && (day < 1 || day > daysIn(year, month ?? 1))) return undefined;
  return { year, month, day };
}

export function daysIn(year: number, month: number): number {
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  if (month === 2) return isLeap ? 29 : 28;
  return [4, 6, 9, 11].includes(month) ? 30 : 31;
}
