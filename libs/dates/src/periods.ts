import { between, type Bounds, on, outerBoundsOf, wholeYears } from './calendar.js';

type Parts = Partial<Record<string, string>>;

const PART = String.raw`(?:(?<part>early|mid|late|half|(?:\d|last) (?:half|tercet|quarter)) )?`;
const YEAR = String.raw`(?<year>\d{3,4})(?: year)?`;
const DAY = String.raw`(?<day>\d\d?)`;
const MONTH = String.raw`(?<month>\d\d?)`;

/** The ways to name one period, in the words of `plainWordsOf`. The first that matches the whole text is taken. */
const FORMS: readonly (readonly [string, (parts: Parts) => Bounds | undefined])[] = [
  [`${PART}(?:year )?${YEAR}`, yearOf],
  [String.raw`(?:year )?(?<year>\d{1,9})(?: year)?(?= b?ce$)`, yearOf],
  [String.raw`(?<year>\d\d?) year`, yearOf],
  [`${PART}(?:${DAY} )?m${MONTH} ${YEAR}`, dayOf],
  [`${DAY} ${MONTH} ${YEAR}(?<unordered> unordered)?`, dayOf],
  [`m${MONTH} ${DAY} ${YEAR}`, dayOf],
  [`${YEAR} m${MONTH}(?: ${DAY})?`, dayOf],
  [String.raw`${MONTH} (?<year>\d{4})(?: year)?`, dayOf],
  [`season ${YEAR}`, yearOf],
  [`${YEAR} season`, yearOf],
  [`winter ${YEAR}`, ({ year }) => between({ year: Number(year) }, { year: Number(year) + 1, month: 3 })],
  // "The 1800s" may be a decade or a hundred years, and the wider bounds hold both.
  [String.raw`${PART}(?<lead>1\d)00s`, ({ lead, ...parts }) => partOf(Number(lead) * 100, 100, parts)],
  [String.raw`${PART}(?<lead>\d\d)xx`, ({ lead, ...parts }) => partOf(Number(lead) * 100, 100, parts)],
  [String.raw`${PART}(?<lead>\d{2,3})(?:0s|x)`, ({ lead, ...parts }) => partOf(Number(lead) * 10, 10, parts)],
  [
    String.raw`${PART}decade (?<decade>\d0) (?<ordinal>[1-9]\d?) century`,
    ({ decade, ordinal, ...parts }) => partOf((Number(ordinal) - 1) * 100 + Number(decade), 10, parts),
  ],
  [String.raw`${PART}(?<ordinal>[1-9]\d?) century`, (parts) => ordinalOf(100, parts)],
  [String.raw`${PART}(?<ordinal>[1-9]\d?) millennium`, (parts) => ordinalOf(1000, parts)],
];

const PATTERNS = FORMS.map(([form, read]) => [new RegExp(`^${form}(?: (?<era>b?ce))?$`), read] as const);

/** Reads a day, a month, a year, a decade, a century or a millennium, or a part of one. */
export function periodOf(words: string): Bounds | undefined {
  for (const [pattern, read] of PATTERNS) {
    const parts = pattern.exec(words)?.groups;
    if (parts) return read(parts);
  }
  return undefined;
}

function astronomical({ year, era }: Parts): number {
  return era === 'bce' ? 1 - Number(year) : Number(year);
}

function yearOf(parts: Parts): Bounds | undefined {
  return Number(parts.year) > 0 ? wholeYears(astronomical(parts)) : undefined;
}

/** "03/04/1921" is in March or in April, according to who wrote it, so its bounds hold both days. */
function dayOf(parts: Parts): Bounds | undefined {
  const [year, month, day] = [astronomical(parts), Number(parts.month), parts.day ? Number(parts.day) : undefined];
  const readings = [on({ year, month, day }), parts.unordered ? on({ year, month: day, day: month }) : undefined];
  return outerBoundsOf(readings.filter((reading) => reading !== undefined));
}

function ordinalOf(length: number, parts: Parts): Bounds | undefined {
  return partOf((Number(parts.ordinal) - 1) * length + 1, length, parts);
}

/** Nobody agrees where "early" ends, so it is given the whole half that it cannot lie outside of. */
const VAGUE_PARTS: Readonly<Record<string, readonly [number, number]>> = {
  early: [0, 0.5],
  mid: [0.25, 0.75],
  half: [0.25, 0.75],
  late: [0.5, 1],
};
const DIVISIONS: Readonly<Record<string, number>> = { half: 2, tercet: 3, quarter: 4 };

/** `lowest` is the period's lowest year as written, which before the common era is its last. */
function partOf(lowest: number, length: number, { part = '', era }: Parts): Bounds | undefined {
  const [ordinal = '', unit = ''] = part.split(' ');
  const division = DIVISIONS[unit] ?? 1;
  const index = unit && ordinal !== 'last' ? Number(ordinal) : division;
  if (index < 1 || index > division) return undefined;

  const [from, to] = VAGUE_PARTS[part] ?? [(index - 1) / division, index / division];
  const start = era === 'bce' ? 2 - lowest - length : lowest;
  return wholeYears(start + Math.floor(from * length), start + Math.ceil(to * length) - 1);
}
