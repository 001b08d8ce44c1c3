/** Years are astronomical: 0 is 1 BCE. A missing month or day leaves the whole year or month open. */
export interface CalendarDate {
  readonly year: number;
  readonly month?: number;
  readonly day?: number;
}

/** "After 1830" has no latest bound. */
export interface Bounds {
  readonly earliest?: CalendarDate;
  readonly latest?: CalendarDate;
}

/** Wide enough for fossils, and narrow enough for an integer of PostgreSQL. */
const FARTHEST_YEAR = 2_000_000_000;

export function daysIn(year: number, month: number): number {
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  if (month === 2) return isLeap ? 29 : 28;
  return [4, 6, 9, 11].includes(month) ? 30 : 31;
}

/** Nothing, unless the dates exist, there is at least one, and the earliest comes first. */
export function between(earliest?: CalendarDate, latest?: CalendarDate): Bounds | undefined {
  const dates = [earliest, latest].filter((date) => date !== undefined);
  if (dates.length === 0 || !dates.every(exists)) return undefined;
  return earliest && latest && firstDayOf(earliest) > lastDayOf(latest) ? undefined : { earliest, latest };
}

export function wholeYears(first: number, last = first): Bounds | undefined {
  return between({ year: first }, { year: last });
}

export function on(date: CalendarDate): Bounds | undefined {
  return between(date, date);
}

/** The narrowest bounds that hold all of these. */
export function outerBoundsOf(spans: readonly Bounds[]): Bounds | undefined {
  const starts = spans.flatMap(({ earliest }) => earliest ?? []).sort((a, b) => firstDayOf(a) - firstDayOf(b));
  const ends = spans.flatMap(({ latest }) => latest ?? []).sort((a, b) => lastDayOf(b) - lastDayOf(a));
  return between(
    starts.length < spans.length ? undefined : starts[0],
    ends.length < spans.length ? undefined : ends[0],
  );
}

function exists({ year, month = 1, day = 1 }: CalendarDate): boolean {
  return Math.abs(year) <= FARTHEST_YEAR && month >= 1 && month <= 12 && day >= 1 && day <= daysIn(year, month);
}

/** A number that puts days in order. */
export const firstDayOf = ({ year, month = 1, day = 1 }: CalendarDate): number => year * 10_000 + month * 100 + day;
const lastDayOf = ({ year, month = 12, day = 31 }: CalendarDate): number => year * 10_000 + month * 100 + day;

/** A span wider than this says nothing about a century. */
const MOST_CENTURIES = 30;

/** The 19th century is 1801 to 1900, and -5 is the 5th century BCE. There is no century 0, and an open span has none. */
export function centuriesOf({ earliest, latest }: Bounds): number[] {
  if (!earliest || !latest) return [];
  const [first, last] = [Math.ceil(earliest.year / 100), Math.ceil(latest.year / 100)];
  if (last - first >= MOST_CENTURIES) return [];
  const indexes = Array.from({ length: last - first + 1 }, (_, offset) => first + offset);
  return indexes.map((index) => (index > 0 ? index : index - 1));
}

/** As an `xsd:dateTime`. */
export function firstMomentOf({ year, month = 1, day = 1 }: CalendarDate): string {
  return `${isoDate(year, month, day)}T00:00:00`;
}

export function lastMomentOf({ year, month = 12, day = daysIn(year, month) }: CalendarDate): string {
  return `${isoDate(year, month, day)}T23:59:59`;
}

function isoDate(year: number, month: number, day: number): string {
  const pad = (number: number, width: number): string => String(number).padStart(width, '0');
  return `${year < 0 ? '-' : ''}${pad(Math.abs(year), 4)}-${pad(month, 2)}-${pad(day, 2)}`;
}

/** As ISO 8601 writes it, and no more exactly than it is known. */
export function isoDateOf({ year, month, day }: CalendarDate): string {
  const unknown = month === undefined ? '-01-01' : day === undefined ? '-01' : '';
  const whole = isoDate(year, month ?? 1, day ?? 1);
  return whole.slice(0, whole.length - unknown.length);
}
