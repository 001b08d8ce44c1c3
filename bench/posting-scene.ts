import { setTimeout } from 'node:timers/promises';
import type { Receipt } from '#apps/server';
import type { SearchResult } from '#projections/search';
import { Annotators, CLIENTS } from './annotators.js';
import { type Floors, withFloors } from './floors.js';
import { atLeast, byClients, figure, inTurns, median, percentile, report, secondsOf, timed } from './measure.js';
import type { VaultUnderTest } from './vault-under-test.js';

const ROUNDS = 5;
const POSTS = 10_000;
const STEADY = { perSecond: 200, seconds: 30, followed: 50 };
const ASK_AGAIN_MS = 40;

/** Annotations of 1 KB on 10,000 objects, with the views running and then paused. */
export async function postingScene(vault: VaultUnderTest): Promise<void> {
  console.log(`Posting annotations, ${figure(POSTS)} a round`);
  const annotators = await Annotators.of(vault);
  await withFloors(vault, async (floors) => {
    for (const how of ['with minPosition', 'by asking again'] as const) {
      await vault.untilCaughtUp();
      await untilSearchable(annotators, how);
    }
    await vault.untilCaughtUp();
    await singlePosts('Single posts, until every lag is 0', 0.25, annotators, floors, () => vault.untilCaughtUp());
    await vault.pauseViews();
    await singlePosts('Single posts, views paused', 1, annotators, floors);
    await keyedPosts(annotators);
    await batches(annotators, floors);
  }).finally(() => annotators.close());
}

async function singlePosts(
  label: string,
  least: number,
  annotators: Annotators,
  floors: Floors,
  then?: () => Promise<void>,
): Promise<void> {
  const { ours, floor } = await inTurns(ROUNDS, {
    floor: () => floors.rawInserts(CLIENTS, POSTS, annotators.next().annotation),
    ours: () => secondsOf(() => byClients(CLIENTS, POSTS, () => annotators.post()).then(then)),
  });
  report(
    label,
    `${figure(POSTS / ours)}/s, ${figure(floor / ours, 2)} of raw INSERT's ${figure(POSTS / floor)}/s`,
    atLeast(least, floor / ours),
  );
}

async function keyedPosts(annotators: Annotators): Promise<void> {
  const round = (isKeyed: boolean): Promise<number> =>
    secondsOf(() => byClients(CLIENTS, POSTS, () => annotators.post(undefined, { isKeyed })));
  const { plain, keyed } = await inTurns(3, { plain: () => round(false), keyed: () => round(true) });
  report('The same with idempotency keys', `${figure(POSTS / keyed)}/s, ${figure(plain / keyed, 2)} of that without`);
}

async function batches(annotators: Annotators, floors: Floors): Promise<void> {
  let before = '';
  const { ours, floor } = await inTurns(ROUNDS, {
    async ours() {
      const batch = annotators.nextBatch(POSTS);
      before = await floors.head();
      return secondsOf(() => annotators.postBatch(batch));
    },
    floor: () => floors.copyOfEvents(before),
  });
  report(
    'One batch, views paused',
    `${figure(POSTS / ours)}/s, ${figure(floor / ours, 2)} of COPY's ${figure(POSTS / floor)}/s`,
    atLeast(0.4, floor / ours),
  );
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
