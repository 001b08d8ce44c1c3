// Objects are grouped by each combination of one value from every field. So a value that thousands share costs nothing,
// as long as another field tells them apart.
import { hash } from 'node:crypto';
import { cut } from '#libs/words';
import type { Trait } from './profile.js';

export const MOST_COMBINATIONS = 256;
const LONGEST_SHOWN = 200;

/** By its key: its values, for people. */
export type Combinations = ReadonlyMap<string, readonly string[]>;

/** Two values can only agree if they have one of these in common. */
export const signsOf = ({ folded, meanings }: Trait): string[] => [
  ...[...meanings.values()].map((iri) => `<${iri}>`),
  ...(folded ? [folded] : []),
];

/**
 * If there would be too many, the fields with the most values give up their last ones.
 * @param salt keeps the keys of one run from those of another
 */
export function combinationsOf(
  traits: readonly (readonly Trait[])[],
  salt: number,
): { combinations: Combinations; isCut: boolean } {
  const fields = traits.map((values) => [...new Map(values.flatMap(labelledSignsOf))]);
  const countWith = (most: number): number => fields.reduce((count, { length }) => count * Math.min(length, most), 1);
  let most = 1;
  while (countWith(most + 1) > countWith(most) && countWith(most + 1) <= MOST_COMBINATIONS) most++;

  let tuples: (readonly [string, string])[][] = [[]];
  for (const signs of fields) tuples = tuples.flatMap((tuple) => signs.slice(0, most).map((sign) => [...tuple, sign]));
  const combinations = new Map(
    tuples.map((tuple) => [
      digestOf(JSON.stringify([salt, ...tuple.map(([sign]) => sign)])),
      tuple.map(([, label]) => label),
    ]),
  );
  return { combinations, isCut: countWith(Infinity) > combinations.size };
}

function labelledSignsOf(trait: Trait): [string, string][] {
  const text = cut(trait.text, LONGEST_SHOWN);
  return signsOf(trait).map((sign) => [digestOf(sign), sign === trait.folded ? text : `${text} ${sign}`]);
}

const digestOf = (text: string): string => hash('sha256', text, 'base64url').slice(0, 22);
