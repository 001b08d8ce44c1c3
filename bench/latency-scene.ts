import { setTimeout } from 'node:timers/promises';
import type { Receipt } from '#apps/server';
import type { SearchResult } from '#projections/search';
import { Annotators } from './annotators.js';
import { figure, median, percentile, report, timed } from './measure.js';
import type { VaultUnderTest } from './vault-under-test.js';

const STEADY = { perSecond: 200, seconds: 30, followed: 50 };
const ASK_AGAIN_MS = 40;

/** How soon an acknowledged annotation is found, with all views running. */
export async function latencyScene(vault: VaultUnderTest): Promise<void> {
  console.log('From acknowledgement to searchable');
  const annotators = await Annotators.of(vault);
  try {
    for (const how of ['with minPosition', 'by asking again'] as const) {
      await vault.untilCaughtUp();
      await untilSearchable(annotators, how);
    }
  } finally {
    await annotators.close();
  }
}

/** Posts leave on time whether or not the last has been answered. Some are followed by a search that must find them. */
async function untilSearchable(annotators: Annotators, how: 'with minPosition' | 'by asking again'): Promise<void> {
  const search = async (query: string): Promise<SearchResult> =>
    JSON.parse(await annotators.send('GET', `/v1/search?${query}`)) as SearchResult;
  const delays: number[] = [];
  const post = async (isFollowed: boolean): Promise<void> => {
    const next = annotators.next();
    const { position } = JSON.parse(await annotators.post(next)) as Receipt;
    if (!isFollowed) return;
    const { seconds, result } = await timed(async () => {
      if (how === 'with minPosition') return search(`q=${next.mark}&minPosition=${position}`);
      for (let tries = 1; ; tries++) {
        await setTimeout(ASK_AGAIN_MS);
        const found = await search(`q=${next.mark}`);
        if (found.total > 0 || tries === 1000) return found;
      }
    });
    if (result.items[0]?.id !== next.object) throw new Error(`A search did not find ${next.mark}.`);
    delays.push(1000 * seconds);
  };

  await search('q=study');
  const posts: Promise<void>[] = [];
  const began = performance.now();
  for (let turn = 0; turn < STEADY.perSecond * STEADY.seconds; turn++) {
    const wait = began + (1000 * turn) / STEADY.perSecond - performance.now();
    if (wait > 0) await setTimeout(wait);
    posts.push(post(turn % STEADY.followed === 0));
  }
  await Promise.all(posts);
  const p95 = percentile(delays, 0.95);
  report(`Found ${how}, at ${STEADY.perSecond} posts/s`, `median ${figure(median(delays))} ms, p95 ${figure(p95)} ms`, {
    text: 'p95 under 250 ms',
    isMet: p95 < 250,
  });
}
