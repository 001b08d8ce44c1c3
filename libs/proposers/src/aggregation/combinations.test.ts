import { expect, it } from 'vitest';
import { combinationsOf, MOST_COMBINATIONS } from './combinations.js';

const trait = (folded: string, iri?: string) => ({ text: folded, folded, meanings: new Map(iri ? [['', iri]] : []) });
const many = (count: number) => Array.from({ length: count }, (_, n) => trait(`value ${n}`));

it('takes one value of each field, by its text and by its meaning', () => {
  const { combinations, isCut } = combinationsOf([[trait('a', 'urn:a')], [trait('b'), trait('c'), trait('c')]], 1);
  expect([...combinations.values()]).toEqual([
    ['a <urn:a>', 'b'],
    ['a <urn:a>', 'c'],
    ['a', 'b'],
    ['a', 'c'],
  ]);
  expect(isCut).toBe(false);
});

it('gives none for an object that lacks a field, or has only punctuation in it', () => {
  for (const lacking of [[], [trait('')]])
    expect(combinationsOf([many(500), lacking], 1)).toEqual({ combinations: new Map(), isCut: false });
});

it.each([
  [[1, 256], 256, false],
  [[1, 257], 256, true],
  [[2, 500], 256, true],
  [[500, 500], 256, true],
  [[500, 500, 500], 216, true],
  [Array<number>(8).fill(500), 256, true],
])('bounds fields of %j values to %i combinations', (counts, expected, wasCut) => {
  const { combinations, isCut } = combinationsOf(counts.map(many), 1);
  expect([combinations.size, isCut]).toEqual([expected, wasCut]);
  expect(combinations.size).toBeLessThanOrEqual(MOST_COMBINATIONS);
});

it('keeps apart the same values in other fields, and in other runs', () => {
  const keyOf = (first: string, second: string, run: number) =>
    [...combinationsOf([[trait(first)], [trait(second)]], run).combinations.keys()].join();
  expect(new Set([keyOf('a', 'b', 1), keyOf('a', 'b', 1), keyOf('b', 'a', 1), keyOf('a', 'b', 2)]).size).toBe(3);
});
