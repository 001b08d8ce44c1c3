import type { CoreBuilder } from '../core-builder.js';
import type { XmlNode } from '../xml/node.js';

/** With their qualifiers. The dates of capture and of modification are those of a copy. */
const DATES = { dateIssued: 'issued', dateCreated: 'created', copyrightDate: 'dateCopyrighted', dateOther: undefined };

/** A start and the end that follows it are one date. */
export function addDates(builder: CoreBuilder, origin: XmlNode): void {
  for (const [name, qualifier] of Object.entries(DATES)) {
    const dates = origin.all(name).filter(({ text }) => text);
    const isAt = (n: number, point: string): boolean => dates[n]?.attribute('point') === point;
    dates.forEach((date, n) => {
      if (isAt(n, 'end') && isAt(n - 1, 'start')) return;
      const from = isAt(n, 'end') ? undefined : date;
      const to = isAt(n, 'start') ? dates[isAt(n + 1, 'end') ? n + 1 : -1] : date;
      const about = { earliest: boundOf(from, '0'), latest: boundOf(to, '9') };
      builder.add('date', spanOf(from?.text, to?.text), { ...about, qualifier: qualifier ?? date.attribute('type') });
    });
  }
}

/** MARC's coding has these for an end that is not known, or has not come. */
const OPEN_END = /^(9999|uuuu)$/;

function spanOf(first = '', written = ''): string {
  const last = OPEN_END.test(written) ? '' : written;
  if (first === written) return last;
  return /^[\du]*$/.test(first + last) ? `${first}-${last}` : `${first} - ${last}`;
}

function boundOf(date: XmlNode | undefined, unknownDigit: string): string | undefined {
  if (!date?.attribute('encoding') || OPEN_END.test(date.text)) return undefined;
  const bound = date.text.replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3').replaceAll('u', unknownDigit);
  return /^-?\d{4}(-|$)/.test(bound) ? bound : undefined;
}
