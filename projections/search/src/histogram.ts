import { NO_YEAR } from './document.js';
import type { SearchIndex } from './memory/search-index.js';

/** Both years belong to it. Its count is what a search between them finds. */
export interface Period {
  readonly from: number;
  readonly to: number;
  readonly count: number;
}

const MOST_PERIODS = 30;

/** Periods of one round length, over the dates of the found objects and within the years asked for. */
export function histogramOf(
  { years }: SearchIndex,
  found: Int32Array,
  asked: { from?: number; to?: number },
): Period[] {
  const { from: lowest = -Infinity, to: highest = Infinity } = asked;
  let [first, last] = [Infinity, -Infinity];
  for (const object of found) {
    for (let at = years.startOf(object); at < years.endOf(object); at++) {
      const year = years.all.at(at);
      if (Math.abs(year) === NO_YEAR) continue;
      first = Math.min(first, year);
      last = Math.max(last, year);
    }
  }
  if (first > last) return [];
  const within = (year: number): number => Math.min(Math.max(year, lowest), highest);
  [first, last] = [within(first), within(last)];

  const length = lengthFor(first, last);
  const indexOf = (year: number): number => Math.floor(year / length) - Math.floor(first / length);
  const counts = new Int32Array(indexOf(last) + 1);
  const lastCounted = new Int32Array(counts.length).fill(-1);
  const start = Math.floor(first / length) * length;
  const [least, most] = [within(start), within(start + counts.length * length - 1)];
  for (const object of found) {
    for (let at = years.startOf(object); at < years.endOf(object); at += 2) {
      const [from, to] = [Math.max(years.all.at(at), least), Math.min(years.all.at(at + 1), most)];
      for (let index = indexOf(from); from <= to && index <= indexOf(to); index++) {
        if (lastCounted[index] !== object) counts[index] = (counts[index] ?? 0) + 1;
        lastCounted[index] = object;
      }
    }
  }
  return Array.from(counts, (count, index) => ({
    from: within(start + index * length),
    to: within(start + (index + 1) * length - 1),
    count,
  }));
}

function lengthFor(first: number, last: number): number {
  for (let power = 1; ; power *= 10) {
    const fits = (length: number): boolean => Math.floor(last / length) - Math.floor(first / length) < MOST_PERIODS;
    const length = [power, 2 * power, 5 * power].find(fits);
    if (length) return length;
  }
}
