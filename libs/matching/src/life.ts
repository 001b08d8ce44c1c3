import { boundsOf } from '#libs/dates';
import { fold } from '#libs/words';

/** The first and the last year that are possible. */
export type Years = readonly [number, number];

/** When someone or something began and ended, or else a time in between. */
export interface Life {
  readonly born?: Years;
  readonly died?: Years;
  readonly active?: Years;
}

/** How far "about" reaches, and "before" or "after". */
const ABOUT = 5;
const BEYOND = 30;
/** Sources often differ by this much. */
const NEAR = 2;
const LONGEST_LIFE = 110;

const YEAR = String.raw`(?:(?:\?|c|ca|circa|about|approximately|ok|okolo|after|po|before|przed)\.? ?){0,2}\d{3,4}(?:(?: or |/| lub )\d{1,4})?\??`;
const DASH = ' ?[-–—] ?';
const BORN = new RegExp(String.raw`^(?:(?:born|b\.|ur\.|\*) ?(${YEAR})|(${YEAR})${DASH}\??)$`);
const DIED = new RegExp(String.raw`^(?:died|d\.|zm\.|†|\??${DASH}) ?(${YEAR})$`);
const RANGE = new RegExp(String.raw`^(${YEAR})${DASH}(${YEAR}|\d\d)$`);
const ACTIVE = /^(?:active|fl\.?|flourished|exhibited|czynn[ya]|dzial\.) ?/;
const LONE_YEAR = new RegExp(`^${YEAR}$`);
const CENTURY = /^(?:\d\d?(?:st|nd|rd|th) century|(?:\d\d?|[ivx]+) (?:w\.|wiek))$/;

/** Reads "1838-1893", "born 1930" or "fl. c.1700". A text that holds anything else gives nothing. */
export function lifeOf(text: string): Life | undefined {
  const folded = fold(text).replace(/\s+/g, ' ').trim();
  const plain = folded.replace(ACTIVE, '');
  const [, first, last] = RANGE.exec(plain) ?? [];
  if (first && last) {
    const born = yearsOf(first);
    const died = yearsOf(/^\d\d$/.test(last) ? completed(last, born[0]) : last);
    return plain === folded ? { born, died } : { active: [born[0], died[1]] };
  }
  if (LONE_YEAR.test(plain)) return { active: yearsOf(plain) };

  const birth = BORN.exec(plain)?.slice(1).find(Boolean);
  if (birth) return plain === folded ? { born: yearsOf(birth) } : { active: yearsOf(birth) };
  const death = DIED.exec(plain)?.[1];
  if (death) return { died: yearsOf(death) };

  const { earliest, latest } = (CENTURY.test(plain) && boundsOf({ value: text.trim() })) || {};
  return earliest && latest ? { active: [earliest.year, latest.year] } : undefined;
}

function yearsOf(text: string): Years {
  const [given = '', other = given] = text.match(/\d+/g) ?? [];
  const [first, last] = [Number(given), Number(completed(other, Number(given)))];
  if (/after|po/.test(text)) return [first, last + BEYOND];
  if (/before|przed/.test(text)) return [first - BEYOND, last];
  const reach = /^\D|\?/.test(text) ? ABOUT : 0;
  return [Math.min(first, last) - reach, Math.max(first, last) + reach];
}

/** "99" after 1852 is 1899, and "03" is 1903. */
function completed(digits: string, after: number): string {
  if (digits.length >= String(after).length) return digits;
  const step = 10 ** digits.length;
  const year = after - (after % step) + Number(digits);
  return String(year < after ? year + step : year);
}

export type Agreement = 'agree' | 'close' | 'possible' | 'conflict';

const gapBetween = (a: Years, b: Years): number => Math.max(0, a[0] - b[1], b[0] - a[1]);

/** @param isPerson whether there is a longest life, and a time of activity says little of its ends */
export function agreementOf(a: Life, b: Life, isPerson: boolean): Agreement {
  const gaps = (['born', 'died'] as const).flatMap((end) => (a[end] && b[end] ? gapBetween(a[end], b[end]) : []));
  if (gaps.length > 0) return Math.max(...gaps) > NEAR ? 'conflict' : Math.max(...gaps) > 0 ? 'close' : 'agree';
  if (a.active && b.active && a.active.join() === b.active.join()) return 'agree';

  const [first, second] = [spanOf(a, isPerson), spanOf(b, isPerson)];
  if (a.active && b.active && isPerson) return gapBetween(first, second) > BEYOND ? 'conflict' : 'possible';
  return gapBetween(first, second) > 0 ? 'conflict' : 'possible';
}

function spanOf({ born, died, active }: Life, isPerson: boolean): Years {
  const longest = isPerson ? LONGEST_LIFE : Infinity;
  if (born) return [born[0], died?.[1] ?? born[1] + longest];
  return died ? [died[0] - longest, died[1]] : (active ?? [-Infinity, Infinity]);
}
