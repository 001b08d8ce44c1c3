/** Items are visited this far apart, so that a list in reverse order is not the slowest. */
const STRIDE = 8;

/** The first few in an order, without sorting the rest. */
export function best(items: ArrayLike<number>, count: number, compare: (a: number, b: number) => number): number[] {
  let kept: number[] = [];
  let worst: number | undefined;
  for (let first = 0; first < STRIDE; first++) {
    for (let at = first; at < items.length; at += STRIDE) {
      const item = items[at] ?? 0;
      if (worst !== undefined && compare(item, worst) > 0) continue;
      if (kept.push(item) < 2 * count) continue;
      kept = kept.sort(compare).slice(0, count);
      worst = kept.at(-1);
    }
  }
  return kept.sort(compare).slice(0, count);
}
