import { between, type Bounds, type CalendarDate, on, wholeYears } from './calendar.js';

const DATE = /^(-?\d[\dX]{3})(?:-([\dX]{2})(?:-([\dX]{2})(?:(?:T| (?=\d\d:))\d\d[\d:.,Z+-]*)?)?)?$/;
const LONG_YEAR = /^(?:Y(-?\d+)(?:E(\d))?|(-?\d{4})(?=S))(?:S([1-9]))?$/;
const WEEK = /^(\d{4})-W(\d\d)(?:-([1-7]))?$/;
/** In earlier centuries "1200-250" is a range. */
const DAY_OF_YEAR = /^(1[4-9]\d\d|2\d{3})-([0-3]\d\d)$/;
const PERIOD_PART = /\b(start|end)\s*=\s*([^;\s]+)/gi;

/** The first and last month of the parts of a year that EDTF numbers from 33: quarters, thirds and halves. */
const PARTS_OF_A_YEAR: Readonly<Record<number, readonly [number, number]>> = {
  33: [1, 3],
  34: [4, 6],
  35: [7, 9],
  36: [10, 12],
  37: [1, 4],
  38: [5, 8],
  39: [9, 12],
  40: [1, 6],
  41: [7, 12],
};
const WINTERS = [24, 28];

/** Reads ISO 8601, the three levels of EDTF, and a DCMI Period. It gives nothing for a text that is none of these. */
export function readEdtf(text: string): Bounds[] | undefined {
  // A cataloguer means an unknown start by "?-1850".
  if (text.startsWith('?-')) return undefined;
  const period = new Map([...text.matchAll(PERIOD_PART)].map(([, side = '', date]) => [side.toLowerCase(), date]));
  const bare = period.size > 0 ? `${period.get('start') ?? ''}/${period.get('end') ?? ''}` : text.replace(/[?~%]/g, '');
  const [, set] = /^[[{](.+)[\]}]$/.exec(bare) ?? [];
  const members = set ? set.split(/, ?/).map((member) => member.split('..')) : [bare.split('/')];
  const spans = members.map(intervalOf);
  return spans.every((span) => span !== undefined) ? spans : undefined;
}

function intervalOf(ends: string[]): Bounds | undefined {
  if (ends.length === 1) return dateOf(ends.join());
  const [start, end] = ends.map((date): Bounds | undefined => (date === '' || date === '..' ? {} : dateOf(date)));
  return ends.length === 2 && start && end ? between(start.earliest, end.latest) : undefined;
}

function dateOf(text: string): Bounds | undefined {
  const [, year, month, day] = DATE.exec(text) ?? [];
  if (year === undefined) return longYearOf(text) ?? countedDaysOf(text);
  if (year.includes('X')) return unspecified(year);
  if (month === undefined || month.includes('X')) return wholeYears(Number(year));
  if (day === undefined && Number(month) > 12) return partOfYear(Number(year), Number(month));
  return on({ year: Number(year), month: Number(month), day: !day || day.includes('X') ? undefined : Number(day) });
}

function longYearOf(text: string): Bounds | undefined {
  const [, long, exponent = '0', short, significant] = LONG_YEAR.exec(text) ?? [];
  if (!long && !short) return undefined;
  const year = `${long ?? short}${'0'.repeat(Number(exponent))}`;
  const known = significant ? Number(significant) + Number(year.startsWith('-')) : year.length;
  return unspecified(year.slice(0, known).padEnd(year.length, 'X'));
}

/** A week, a day of a week, or a day of a year. */
function countedDaysOf(text: string): Bounds | undefined {
  const [, year, number, weekday] = WEEK.exec(text) ?? DAY_OF_YEAR.exec(text) ?? [];
  if (year === undefined) return undefined;
  const instantOf = (dayOfYear: number): Date => new Date(new Date(0).setUTCFullYear(Number(year), 0, dayOfYear));
  const dayAt = (dayOfYear: number): CalendarDate => {
    const instant = instantOf(dayOfYear);
    return { year: instant.getUTCFullYear(), month: instant.getUTCMonth() + 1, day: instant.getUTCDate() };
  };
  if (!text.includes('W')) return dayAt(Number(number)).year === Number(year) ? on(dayAt(Number(number))) : undefined;

  // The first week holds 4 January, and a week belongs to the year of its Thursday.
  const monday = 4 - ((instantOf(4).getUTCDay() + 6) % 7) + 7 * (Number(number) - 1);
  if (dayAt(monday + 3).year !== Number(year)) return undefined;
  return weekday ? on(dayAt(monday + Number(weekday) - 1)) : between(dayAt(monday), dayAt(monday + 6));
}

function unspecified(year: string): Bounds | undefined {
  const ends = ['0', '9'].map((digit) => Number(year.replaceAll('X', digit)) || 0);
  return wholeYears(Math.min(...ends), Math.max(...ends));
}

/** A cataloguer's "1830-41" is a range, which also holds the half-year that it is in EDTF, so it is left to that reading. */
function partOfYear(year: number, part: number): Bounds | undefined {
  if (part < 21 || part > 41 || part > year % 100) return undefined;
  const [first, last] = PARTS_OF_A_YEAR[part] ?? [];
  if (WINTERS.includes(part)) return between({ year }, { year: year + 1, month: 3 });
  return between({ year, month: first }, { year, month: last });
}
