import { type CellObject, SSF } from '@e965/xlsx';

/** The year from which a workbook counts its days. LibreOffice counts from 30 December 1899, with no false leap day. */
export type Calendar = 1899 | 1900 | 1904;

const formats = SSF as { format(format: string, value: number): string; is_date(format: string): boolean };

const SECONDS_IN_DAY = 86_400;
/** Excel counts a 29 February 1900 as this day. Other programs go on backwards, from 0, as if it had not. */
const FALSE_LEAP_DAY = 60;
const ERRORS = new Map([
  [0x00, '#NULL!'],
  [0x07, '#DIV/0!'],
  [0x0f, '#VALUE!'],
  [0x17, '#REF!'],
  [0x1d, '#NAME?'],
  [0x24, '#NUM!'],
  [0x2a, '#N/A'],
]);
/** The parts of a number format that are shown as they stand, or give a colour or a locale. */
const LITERALS = /"[^"]*"|[\\_*].|\[[^\]]*\]|AM\/PM/gi;
/** What the library puts for the format of a date that has none, even if it has a time of day. */
const UNSTYLED_DATE = 'm/d/yy';
const DURATION = /\[(h+|m+|s+)\]/i;
/** A spreadsheet shows 15 digits. Those beyond are the noise of binary fractions. */
const PLAIN = new Intl.NumberFormat('en-US', { useGrouping: false, maximumSignificantDigits: 15 });

/** The same text in every locale and time zone. */
export function textOfCell({ t: type, v: value, z }: CellObject, calendar: Calendar): string {
  const format = typeof z === 'string' ? z : 'General';
  if (type === 'e') return ERRORS.get(Number(value)) ?? '#ERROR!';
  if (type === 'z' || value === undefined) return '';
  if (typeof value === 'string') return value.replace(/\r\n?/g, '\n');
  if (typeof value === 'boolean') return value ? 'TRUE' : 'FALSE';
  if (Number.isNaN(Number(value))) return '';
  if (value instanceof Date) return isoTextOf(value, format === UNSTYLED_DATE ? 'General' : format);
  if (format === 'General') return plain(value);
  if (!formats.is_date(format) || DURATION.test(format)) return numberAsShown(value, format);
  const date = dateOf(value, calendar);
  return date.getUTCFullYear() <= 9999 ? isoTextOf(date, format) : plain(value);
}

const plain = (value: number): string => (Number.isSafeInteger(value) ? String(value) : PLAIN.format(value));

/** With the zeros and units that the format adds, but without grouping, exponent or rounding. */
function numberAsShown(value: number, format: string): string {
  const code = format.replace(LITERALS, '');
  if (!/[0?hms]/i.test(code) || /E[+-]|General/i.test(code)) return plain(value);
  const decimalsShown = /\.([0#?]*)/.exec(code)?.[1]?.length ?? 0;
  const decimals = plain(code.includes('%') ? value * 100 : value).split('.')[1]?.length ?? 0;
  const isRounded = decimals > decimalsShown && !code.includes('/') && !DURATION.test(format);
  if (isRounded && !code.includes('%')) return plain(value);
  if (isRounded) return `${plain(value * 100)}%`;
  try {
    return formats.format(format.replace(/#+(,|\\? )#*0/g, '0'), value).trim() || plain(value);
  } catch {
    // The library does not know every locale's formats. The number is right without one.
    return plain(value);
  }
}

function dateOf(days: number, calendar: Calendar): Date {
  const isBeforeLeapDay = calendar === 1900 && days >= 1 && days < FALSE_LEAP_DAY;
  const dayZero = calendar === 1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, isBeforeLeapDay ? 31 : 30);
  return new Date(dayZero + Math.round(days * SECONDS_IN_DAY) * 1000);
}

/** As precise as the format shows it. */
function isoTextOf(date: Date, format: string): string {
  const [day = '', time = ''] = date.toISOString().split(/[T.]/);
  const code = formats.is_date(format) ? format.replace(LITERALS, '').toLowerCase() : 'ymd hms';
  const showsTime = /[hs]/.test(code);
  if (showsTime && !/[yd]/.test(code)) return time;
  if (showsTime && time !== '00:00:00') return `${day}T${time}`;
  if (code.includes('d')) return day;
  return day.slice(0, code.includes('m') ? -3 : -6);
}
