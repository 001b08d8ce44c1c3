import { between, type Bounds, type CalendarDate, outerBoundsOf } from './calendar.js';
import { readEdtf } from './edtf.js';
import { readWritten } from './written.js';

export interface DateValue {
  readonly value: string;
  readonly earliest?: unknown;
  readonly latest?: unknown;
}

const ISO_DATE = /^(-?\d{1,6})(?:-(\d\d)(?:-(\d\d)(?:T.+)?)?)?$/;
/** A longer text is a note, whatever dates it names. */
const LONGEST_TEXT = 200;

/** The earliest and the latest that a date may be. What is not understood has no bounds. */
export function boundsOf(date: DateValue): Bounds | undefined {
  return outerBoundsOf(spansOf(date));
}

/** "1980, 1996" is two spans. Bounds that the cataloguer gave count before those read from the text. */
export function spansOf({ value, earliest, latest }: DateValue): Bounds[] {
  const written = value === '' || value.length > LONGEST_TEXT ? [] : (readEdtf(value.trim()) ?? readWritten(value));
  if (earliest === undefined && latest === undefined) return written;

  const [first, last] = [givenDate(earliest), givenDate(latest)];
  const outer = outerBoundsOf(written) ?? { earliest: last, latest: first };
  const bounds =
    between(first ?? outer.earliest, last ?? outer.latest) ?? (first && last ? undefined : between(first, last));
  return bounds ? [bounds] : [];
}

function givenDate(bound: unknown): CalendarDate | undefined {
  const match = typeof bound === 'string' || typeof bound === 'number' ? ISO_DATE.exec(String(bound)) : null;
  if (!match) return undefined;
  const [year = 0, month, day] = match.slice(1).map((part) => (part === undefined ? undefined : Number(part)));
  return { year, month, day };
}
