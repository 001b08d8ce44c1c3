import { setImmediate } from 'node:timers/promises';

const LONGEST_TURN_MS = 1;

/** As `map`, but requests, and the statements of the page before, get their turn in between. */
export async function mapPolitely<Item, Result>(
  items: readonly Item[],
  work: (item: Item) => Result,
): Promise<Result[]> {
  const results: Result[] = [];
  let turnEnds = performance.now() + LONGEST_TURN_MS;
  for (const item of items) {
    results.push(work(item));
    if (performance.now() < turnEnds) continue;
    await setImmediate();
    turnEnds = performance.now() + LONGEST_TURN_MS;
  }
  return results;
}
