/** A time in words, with the ISO 8601 bounds that someone has given it. The words are never made from the bounds. */
export type Dating = {
  value: string;
  earliest?: string | number;
  latest?: string | number;
};

const BOUND = /^(-?\d+)(?:-(\d\d)(?:-(\d\d))?)?/;

/** A bound without a month or a day leaves the whole year or month open. */
export function isBackwards({ earliest, latest }: Dating): boolean {
  return dayOf(earliest, 1) > dayOf(latest, 99);
}

/** A number that puts days in order, or NaN for no bound. */
function dayOf(bound: Dating['earliest'], open: number): number {
  const [, year, month = open, day = open] = BOUND.exec(String(bound)) ?? [];
  return Number(year) * 10_000 + Number(month) * 100 + Number(day);
}
