import { setTimeout } from 'node:timers/promises';

const LOOK_MS = 50;
/** Even beside an import, a task takes a step this often. */
const LONGEST_REST_MS = 5000;
/** Most of a longer step was spent waiting for a service. */
const LONGEST_TURN_MS = 1000;

const CLOCK = { now: (): number => performance.now(), sleep: (ms: number): Promise<void> => setTimeout(ms) };

export interface Pressures {
  readonly isAwaited: () => boolean;
  readonly isImporting: () => boolean;
  readonly signal: AbortSignal;
}

/**
 * Unless somebody waits for the work, each step is followed by a rest as long as itself, which leaves half the time to
 * requests, and by a much longer one while an import runs.
 */
export function paced(
  step: () => Promise<boolean>,
  pressures: Pressures,
  { now, sleep } = CLOCK,
): () => Promise<boolean> {
  const { isAwaited, isImporting, signal } = pressures;
  let [endedAt, tookMs] = [now(), 0];
  return async () => {
    while (!signal.aborted && !isAwaited()) {
      const leftMs = endedAt + (isImporting() ? LONGEST_REST_MS : tookMs) - now();
      if (leftMs <= 0) break;
      await sleep(Math.min(leftMs, LOOK_MS));
    }
    if (signal.aborted) return false;
    const beganAt = now();
    try {
      return await step();
    } finally {
      endedAt = now();
      tookMs = Math.min(endedAt - beganAt, LONGEST_TURN_MS);
    }
  };
}
