import { expect, it } from 'vitest';
import { nearestInstant, parseInstant } from './instants.js';

it.each([
  ['2024-03-31T01:30:00+02:00', '2024-03-30T23:30:00.000Z'],
  ['2024-03-31T01:30:00 02:00', '2024-03-30T23:30:00.000Z'],
  ['2024-03-31', '2024-03-31T23:59:59.999Z'],
  ['2024-02-30', undefined],
  ['2024-13-01', undefined],
  ['2024-03-31T01:30:00', undefined],
])('reads the instant %s as %s', (text, instant) => {
  expect(parseInstant(text, 'last')).toBe(instant);
});

it.each([
  ['31.03.2024', '2024-03-31'],
  ['2024/3/1', '2024-03-01'],
  ['20240331', '2024-03-31'],
  ['2024-03-31 01:30', '2024-03-31T01:30:00Z'],
  ['2024-03-31T01:30:00+0200', '2024-03-31T01:30:00+02:00'],
  ['2024-02-30', undefined],
  ['03/31/2024', '2024-03-31'],
  ['2016-12-31T23:59:60Z', '2016-12-31T23:59:59Z'],
  ['yesterday', undefined],
])('suggests for %s the time %s', (text, nearest) => {
  expect(nearestInstant(text)).toBe(nearest);
});
