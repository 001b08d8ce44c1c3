import { boundsOf } from '#libs/dates';

/** A number, or the years of a date. Both ends belong to it. */
export interface Interval {
  readonly low: number;
  readonly high: number;
}

/** What a filter asks for, or one bar of a histogram counts. */
export interface Range {
  readonly from: number;
  readonly to: number;
  readonly excludesEnd: boolean;
}

const NUMBER = String.raw`[-+]?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?`;
const ONE_NUMBER = new RegExp(`^${NUMBER}$`);
const RANGE = new RegExp(String.raw`^(${NUMBER})?\.\.(<?)(${NUMBER})?$`);
const MOST_BUCKETS = 12;
/** Beyond these, a double cannot tell the edges of buckets apart. */
const [LARGEST, FINEST] = [1e15, 1e-9];

export function numberIn(text: string): number | undefined {
  return ONE_NUMBER.test(text) && Number.isFinite(Number(text)) ? Number(text) : undefined;
}

export function intervalOf(text: string): Interval | undefined {
  if (ONE_NUMBER.test(text)) {
    return Math.abs(Number(text)) <= LARGEST ? { low: Number(text), high: Number(text) } : undefined;
  }
  const { earliest, latest } = boundsOf({ value: text }) ?? {};
  return earliest && latest ? { low: earliest.year, high: latest.year } : undefined;
}

/** Reads `10..20`, `10..<20`, `10..`, `..20` and `10`. */
export function readRange(text: string): Range | undefined {
  if (ONE_NUMBER.test(text)) return { from: Number(text), to: Number(text), excludesEnd: false };
  const match = RANGE.exec(text);
  if (!match) return undefined;
  return { from: Number(match[1] ?? -Infinity), to: Number(match[3] ?? Infinity), excludesEnd: match[2] === '<' };
}

export function writeRange({ from, to, excludesEnd }: Range): string {
  return from === to ? String(from) : `${from}..${excludesEnd ? '<' : ''}${to}`;
}

export function overlaps({ low, high }: Interval, { from, to, excludesEnd }: Range): boolean {
  return high >= from && (excludesEnd ? low < to : low <= to);
}

/** Ranges of one round width, side by side, that cover all the intervals. */
export function bucketsOver(intervals: readonly Interval[]): Range[] {
  if (intervals.length === 0) return [];
  const least = intervals.reduce((soFar, { low }) => Math.min(soFar, low), Infinity);
  const most = intervals.reduce((soFar, { high }) => Math.max(soFar, high), -Infinity);
  if (least === most) return [{ from: least, to: most, excludesEnd: false }];

  const areWhole = intervals.every(({ low, high }) => Number.isInteger(low) && Number.isInteger(high));
  const finest = areWhole ? 1 : FINEST * Math.max(1, Math.abs(least), Math.abs(most));
  const width = roundedUp(Math.max((most - least) / (MOST_BUCKETS - 1), finest));
  const edge = (step: number): number => (areWhole ? step * width : Number((step * width).toPrecision(14)));

  const buckets: Range[] = [];
  for (let step = Math.floor(least / width) - 1; edge(step) <= most; step++) {
    const [from, next] = [edge(step), edge(step + 1)];
    if (next > least) buckets.push({ from, to: areWhole ? next - 1 : next, excludesEnd: !areWhole });
  }
  return buckets;
}

function roundedUp(width: number): number {
  const power = 10 ** Math.floor(Math.log10(width));
  return power * ([1, 2, 5].find((factor) => factor * power >= width) ?? 10);
}
