import { expect, it } from 'vitest';
import { type Harvest, harvestDueAt } from './harvest.js';
import { noCounts } from './import-run.js';

const at = (time: string) => `2025-01-01T${time}:00.000Z`;
const ended = (failure?: string): Harvest => ({
  agent: '',
  beganAt: at('01:00'),
  result: { counts: noCounts(), runs: [], failure, endedAt: at('01:20'), position: '' },
});

it.each<[string, number | undefined, Harvest | undefined, number]>([
  ['at once if it never was', 60, undefined, 0],
  ['an interval after the last began', 360, ended(), Date.parse(at('07:00'))],
  ['soon after a failure', 360, ended('down'), Date.parse(at('01:35'))],
  ['at once if the last never ended', undefined, { agent: '', beganAt: at('01:00') }, 0],
  ['never without a schedule', undefined, undefined, Infinity],
  ['never without a schedule, even after a failure', undefined, ended('down'), Infinity],
])('has a source harvested %s', (_, everyMinutes, last, dueAt) => {
  expect(
    harvestDueAt({ name: 's', institution: 'MNK', url: 'http://127.0.0.1', everyMinutes, plugins: [] }, last),
  ).toBe(dueAt);
});
