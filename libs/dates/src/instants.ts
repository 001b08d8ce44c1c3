import { daysIn } from './calendar.js';

const INSTANT =
  /^(\d{4})-(\d\d)-(\d\d)(?:[Tt ]((?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.\d+)?)?)([Zz]|[+ -]\d\d:\d\d))?$/;

/**
 * Reads an RFC 3339 time as an ISO string in UTC. A bare date stands for its first or last moment in UTC. A space may
 * stand for the offset's plus sign, which is what an unescaped one becomes in a URL.
 */
export function parseInstant(text: string, side: 'first' | 'last'): string | undefined {
  const [, year, month, day, time = side === 'first' ? '00:00:00' : '23:59:59.999', zone = 'Z'] =
    INSTANT.exec(text) ?? [];
  if (!year || Number(day) > daysIn(Number(year), Number(month))) return undefined;
  const instant = new Date(`${year}-${month}-${day}T${time}${zone.replace(' ', '+').toUpperCase()}`);
  const utcYear = instant.getUTCFullYear();
  return utcYear >= 1 && utcYear <= 9999 ? instant.toISOString() : undefined;
}

const LEAP_SECOND = '60';
const YEAR_LAST = /^(\d\d?)[./-](\d\d?)[./-](\d{4})/;
const LOOSE =
  /^(\d{4})[./-]?(\d\d?)[./-]?(\d\d?)(?:[Tt ]+(\d\d?):?(\d\d)(?::?(\d\d))?(?:[.,]\d+)?\s*(?:UTC|Z|([+-]\d\d):?(\d\d)?)?)?$/;

/** The RFC 3339 time that a text which is not one most likely means. It is for suggesting, never for storing. */
export function nearestInstant(text: string): string | undefined {
  const [dayFirst, monthFirst] = ['$3-$2-$1', '$3-$1-$2'].map((order) => tidied(text.trim().replace(YEAR_LAST, order)));
  return dayFirst ?? monthFirst;
}

function tidied(text: string): string | undefined {
  const [, year, month, day, hour, minute, second, zoneHour, zoneMinute] = LOOSE.exec(text) ?? [];
  const two = (digits = '0'): string => digits.padStart(2, '0');
  const zone = zoneHour ? `${zoneHour}:${two(zoneMinute)}` : 'Z';
  const time = hour ? `T${two(hour)}:${two(minute)}:${second === LEAP_SECOND ? '59' : two(second)}${zone}` : '';
  const nearest = `${year}-${two(month)}-${two(day)}${time}`;
  return parseInstant(nearest, 'first') && nearest;
}
