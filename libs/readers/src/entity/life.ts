import { boundsOf, isoDateOf } from '#libs/dates';
import type { Dating, EntityDescription, Occurrence } from '#libs/vault';
import { possibleBounds } from '../core-builder.js';

/** What a record says of when and where something began and ended. */
export interface Life {
  /** The whole of it, such as "1838-1893" or "active 1790". */
  readonly dating?: Dating;
  readonly beginning?: Dating;
  readonly end?: Dating;
  readonly beginningPlace?: string;
  readonly endPlace?: string;
}

const BORN = /^(?:(?:born|b|ur|urodzon[ya]|nar|geb|née?|founded|established|est|zał|założon[yae])[. ]|\*)\s*(.+)$/iu;
const DIED = /^(?:(?:died|d|zm|zmarł[ya]?|zemř|gest|dissolved)[. ]|†)\s*(.+)$/iu;
const ACTIVE =
  /^(?:active|flourished|floruit|fl|exhibited|czynn[ya]|działał[ao]?|aktywn[ya]|činn[ýá])(?![\p{L}])\.?\s*(.*)$/iu;
const WHOLE_DATE = /^\d{4}-(?:0[1-9]|1[0-2])(?:-\d\d)?$|^\d\d?-\d\d?-\d{4}$/;
/** The dash of a range is the longer one, the one between spaces, or the only one. */
const RANGES = [/^([^–—]*)[–—]([^–—]*)$/, /^(.*) - (.*)$/, /^([^-]*)-([^-]*)$/];
/** A longer text is a note, whatever dates it names. */
const LONGEST_TEXT = 200;
const FARTHEST_YEAR = 999_999;

/** Bounds that the record gives count before those that are read from the text. Impossible ones are left out. */
export function datingOf(text: string | undefined, given: Omit<Dating, 'value'> = {}): Dating | undefined {
  const value = text?.trim();
  if (!value) return undefined;
  return { value, ...(possibleBounds(given) ?? boundsIn(value)) };
}

function boundsIn(value: string): Omit<Dating, 'value'> {
  const { earliest, latest } = boundsOf({ value }) ?? {};
  const [first, last] = [earliest, latest].map((date) =>
    date && Math.abs(date.year) <= FARTHEST_YEAR ? isoDateOf(date) : undefined,
  );
  return { earliest: first, latest: last };
}

/** Years of activity, a century and a lone date tell of no beginning or end. */
export function lifeIn(text: string | undefined): Life {
  const value = text?.trim();
  if (!value) return {};
  if (value.length > LONGEST_TEXT) return { dating: { value } };
  const active = ACTIVE.exec(value)?.[1];
  if (active !== undefined) return { dating: { value, ...boundsIn(active) } };

  const [from = '', to = ''] = endsOf(value);
  const isYear = (end: string): boolean =>
    /\d{3}|\d.*\b(?:B\.? ?C|A\.? ?D|n\.? ?e)/i.test(end) && !/[,;] *\D/.test(end);
  const whole = boundsIn(value);
  // "1830-41" and "384-322 B.C." each leave something to the other end to say.
  const isShared = !!whole.earliest && !!whole.latest && (/^\d{1,3}$/.test(from) || /^\d{1,2}$/.test(to));
  const end = (written: string, bound?: string | number): Dating | undefined =>
    isShared ? datingOf(written, { earliest: bound, latest: bound }) : isYear(written) ? datingOf(written) : undefined;
  const hasBoth = !isShared || (/\d/.test(from) && /\d/.test(to) && !/cent|w\.|wiek/i.test(to));
  const ends = hasBoth ? { beginning: end(from, whole.earliest), end: end(to, whole.latest) } : {};
  return { dating: ends.beginning || ends.end ? { value } : { value, ...whole }, ...ends };
}

function endsOf(value: string): string[] {
  if (WHOLE_DATE.test(value)) return [];
  const [, from = value, to] = RANGES.map((range) => range.exec(value)).find(Boolean) ?? [];
  const [born, died] = [BORN.exec(from.trim())?.[1], DIED.exec((to ?? from).trim())?.[1]];
  return to === undefined ? [born ?? '', died ?? ''] : [born ?? from.trim(), died ?? to.trim()];
}

/** An end that comes before its beginning is a slip, so the two are then kept as text and make no events. */
export function describedLife(life: Life): Pick<EntityDescription, 'dating' | 'events'> & { warning?: string } {
  const { beginning, end } = life;
  const value = life.dating?.value ?? (beginning || end ? `${beginning?.value ?? ''}–${end?.value ?? ''}` : '');
  const span = { earliest: beginning?.earliest, latest: end?.latest };
  const isReversed = span.earliest !== undefined && span.latest !== undefined && !possibleBounds(span);
  const bounds = possibleBounds(life.dating ?? {}) ?? possibleBounds(span);
  const occurrence = (marks: Occurrence['marks'], dating?: Dating, place?: string): Occurrence[] =>
    dating || place ? [{ marks, dating, parties: place ? [{ role: 'place', name: place }] : [] }] : [];
  return {
    dating: value ? { value, ...bounds } : undefined,
    events: [
      ...occurrence('beginning', isReversed ? undefined : beginning, life.beginningPlace),
      ...occurrence('end', isReversed ? undefined : end, life.endPlace),
    ],
    warning: isReversed
      ? `its end, ${end?.value}, comes before its beginning, ${beginning?.value}. The dates are kept only as text.`
      : undefined,
  };
}
