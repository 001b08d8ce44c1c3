import fc from 'fast-check';
import { expect, it } from 'vitest';
import { bucketsOver, intervalOf, overlaps, readRange, writeRange } from './ranges.js';

it('puts any number in exactly one of a few buckets, which reads back as it is written', () => {
  const number = fc.oneof(
    fc.integer(),
    fc.double({ min: -1e15, max: 1e15, noNaN: true }),
    fc.float({ min: 0, max: 1, noNaN: true }),
  );
  const property = fc.property(fc.array(number, { minLength: 1 }), (numbers) => {
    const intervals = numbers.flatMap((each) => intervalOf(String(each)) ?? []);
    const buckets = bucketsOver(intervals).flatMap((bucket) => readRange(writeRange(bucket)) ?? []);
    expect(buckets.length).toBeLessThanOrEqual(13);
    expect(intervals.map((interval) => buckets.filter((bucket) => overlaps(interval, bucket)).length)).toEqual(
      numbers.map(() => 1),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

it('measures a date in years', () => {
  expect(['c.1830–41', '2024-03-01', 'after 1900', 'wide'].map(intervalOf)).toEqual([
    { low: 1830, high: 1841 },
    { low: 2024, high: 2024 },
    undefined,
    undefined,
  ]);
});
