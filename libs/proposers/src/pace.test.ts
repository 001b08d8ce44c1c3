import { expect, it } from 'vitest';
import { paced } from './pace.js';

it.each([
  ['as long as its last step', {}, 200],
  ['for five seconds beside an import', { isImporting: () => true }, 5000],
  ['not at all while it is waited for', { isImporting: () => true, isAwaited: () => true }, 0],
])('rests %s', async (_, pressures, expected) => {
  const rests = { now: 0 };
  const starts: number[] = [];
  const step = paced(
    async () => {
      starts.push(rests.now);
      rests.now += 200;
      return true;
    },
    { isAwaited: () => false, isImporting: () => false, signal: new AbortController().signal, ...pressures },
    { now: () => rests.now, sleep: async (ms) => void (rests.now += ms) },
  );
  await step();
  const endedAt = rests.now;
  await step();
  expect(starts[1]).toBe(endedAt + expected);
});
