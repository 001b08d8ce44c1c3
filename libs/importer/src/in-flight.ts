import type { Note } from './report.js';

/** Items in flight together share their commits. */
const GROUP = { items: 100, weight: 2 * 2 ** 20 };
const GROUPS_AT_ONCE = 2;

export interface Work<Item> {
  /** Is called in the items' order. */
  take(item: Item): Promise<Note[]>;
  /** About how many bytes it holds. */
  weigh?(item: Item): number;
}

/** The next items are read and decided while the last are being committed. No write outlasts the call. */
export async function workThrough<Item>(
  items: AsyncIterable<Item>,
  work: Work<Item>,
  report: (notes: readonly Note[]) => Promise<void>,
  stopping: AbortSignal,
): Promise<void> {
  const inFlight: Promise<PromiseSettledResult<Note[]>[]>[] = [];
  const land = async (): Promise<void> => {
    const results = (await inFlight.shift()) ?? [];
    await report(results.flatMap((result) => (result.status === 'fulfilled' ? result.value : [])));
    for (const result of results) if (result.status === 'rejected') throw result.reason;
  };

  try {
    for await (const group of inGroups(items, work)) {
      stopping.throwIfAborted();
      inFlight.push(Promise.allSettled(group.map((item) => work.take(item))));
      if (inFlight.length > GROUPS_AT_ONCE) await land();
    }
    while (inFlight.length > 0) await land();
  } finally {
    await Promise.all(inFlight);
  }
}

async function* inGroups<Item>(items: AsyncIterable<Item>, work: Work<Item>): AsyncGenerator<Item[]> {
  let [group, weight]: [Item[], number] = [[], 0];
  for await (const item of items) {
    weight += work.weigh?.(item) ?? 0;
    if (group.push(item) < GROUP.items && weight < GROUP.weight) continue;
    yield group;
    [group, weight] = [[], 0];
  }
  yield group;
}
