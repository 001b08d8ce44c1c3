import type { BulkOutcome, Queue } from '#apps/server';
import type { Parameters } from '#libs/client';
import type { Client } from '../client.js';
import { withServer } from '../connection.js';
import { UsageError } from '../failures.js';
import { counted, figure, print, tell } from '../output.js';
import { itemNamed, linesOf } from '../review-lines.js';
import type { GlobalOptions } from '../settings.js';

const FILTERS = [
  'institution',
  'kind',
  'status',
  'definition',
  'object',
  'format',
  'field',
  'vocabulary',
  'minScore',
  'maxScore',
] as const;
const LARGEST_PAGE = 1000;
const FAILURES_SHOWN = 20;

type Filters = GlobalOptions & Partial<Record<(typeof FILTERS)[number], string | number>> & { text?: string };

function filterOf(options: Filters): Parameters {
  return { ...Object.fromEntries(FILTERS.map((name) => [name, options[name]])), q: options.text };
}

export async function listQueue(options: Filters & { limit: number }): Promise<void> {
  const queue = await withServer(options, 'read', (client) => firstItems(client, filterOf(options), options.limit));
  const { items, total, counts, position } = queue;
  const kinds = Object.entries(counts).map(([kind, count]) => `${kind} ${figure(count)}`);
  print(options, queue, [
    ...items.flatMap(linesOf),
    `${figure(items.length)} of ${counted(total, 'item')} (${kinds.join(', ')}), as of position ${position}.`,
  ]);
}

/** The position is the first page's, so that it vouches for no change that the reader may have missed. */
async function firstItems(client: Client, filter: Parameters, most: number): Promise<Queue> {
  const page = (shown: number, cursor?: string): Promise<Queue> =>
    client.get('/v1/review', { ...filter, cursor, limit: Math.min(most - shown, LARGEST_PAGE) });
  let queue = await page(0);
  while (queue.next && queue.items.length < most) {
    const { items, next } = await page(queue.items.length, queue.next);
    queue = { ...queue, items: [...queue.items, ...items], next };
  }
  return queue;
}

export async function decide(
  decision: 'accept' | 'reject',
  names: readonly string[],
  options: Filters & { reason?: string; all?: boolean; position?: string },
): Promise<void> {
  const { reason, all, position } = options;
  const filter = filterOf(options);
  const isFiltered = all ?? Object.values(filter).some((value) => value !== undefined);
  if (names.length > 0 && (isFiltered || position)) throw new UsageError('Name items or give filters, not both.');
  if (names.length === 0 && !isFiltered) throw new UsageError('Name the items, give a filter, or give --all.');

  const choice = isFiltered ? { filter, position } : { items: names.map(itemNamed) };
  const outcome = await withServer(options, 'write', (client) => decideAll(client, { decision, reason, ...choice }));
  const { items, changed, failed } = outcome;
  if (items.length === 0) tell('Nothing in the queue fits these filters.');
  const failures = items.flatMap((item) =>
    'problem' in item ? `  ${item.object}/${item.id}: ${item.problem.detail}` : [],
  );
  print(options, outcome, [
    `${figure(changed)} ${decision}ed, ${figure(items.length - changed - failed)} unchanged, ${figure(failed)} failed.`,
    ...failures.slice(0, FAILURES_SHOWN),
    ...(failed > FAILURES_SHOWN ? ['  --json lists them all.'] : []),
  ]);
  if (failed > 0) process.exitCode = 1;
}

async function decideAll(client: Client, request: object): Promise<BulkOutcome> {
  let all = await client.post<BulkOutcome>('/v1/review', request);
  while (all.next) {
    tell(`${counted(all.items.length, 'item')} so far.`);
    const more = await client.post<BulkOutcome>('/v1/review', { ...request, cursor: all.next });
    all = {
      ...more,
      items: [...all.items, ...more.items],
      changed: all.changed + more.changed,
      failed: all.failed + more.failed,
    };
  }
  return all;
}
