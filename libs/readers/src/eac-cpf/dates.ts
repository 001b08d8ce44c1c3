import type { Dating } from '#libs/vault';
import { datingOf, type Life, lifeIn } from '../entity/life.js';
import { allOf, bound, find, matching, select } from '../rules/index.js';
import type { XmlNode } from '../xml/node.js';

const ranges = allOf('dateRange', 'dateSet/dateRange');
const dates = allOf('date', 'dateSet/date');
const isActivity = matching('**/@localType', /flourish|floruit|activ/i);

function dateIn(node: XmlNode | undefined): Dating | undefined {
  if (!node) return undefined;
  const standard = bound('@standardDate');
  return datingOf(select(node, ['.', standard]), {
    earliest: select(node, [bound('@notBefore'), standard]),
    latest: select(node, [bound('@notAfter'), standard]),
  });
}

function endsOf(holder: XmlNode): Pick<Life, 'beginning' | 'end'> {
  const all = find(holder, ranges);
  return { beginning: dateIn(all[0]?.first('fromDate')), end: dateIn(all.at(-1)?.first('toDate')) };
}

/** Of an element that holds a date, a range or a set of them. */
export function periodIn(holder: XmlNode | undefined): Dating | undefined {
  if (!holder) return undefined;
  const { beginning, end } = endsOf(holder);
  const singles = find(holder, dates).flatMap((date) => dateIn(date) ?? []);
  if (!beginning && !end) return singles[1] ? datingOf(singles.map(({ value }) => value).join(', ')) : singles[0];
  const value = `${beginning?.value ?? ''}–${end?.value ?? ''}`;
  return datingOf(value, { earliest: beginning?.earliest, latest: end?.latest });
}

export function lifeOf(existDates: XmlNode | undefined): Life {
  const dating = periodIn(existDates);
  if (!existDates || !dating) return {};
  if (isActivity(existDates)) return { dating: { ...dating, value: `active ${dating.value}` } };
  const ends = endsOf(existDates);
  if (ends.beginning || ends.end) return { dating, ...ends };
  const written = lifeIn(dating.value);
  return written.beginning || written.end ? written : { dating };
}
