import { Annotators, CLIENTS } from './annotators.js';
import { type Floors, withFloors } from './floors.js';
import { atLeast, byClients, figure, inTurns, report, secondsOf } from './measure.js';
import type { VaultUnderTest } from './vault-under-test.js';

const ROUNDS = 5;
const POSTS = 10_000;

/** Annotations of 1 KB on 10,000 objects, with the views running and then paused. */
export async function postingScene(vault: VaultUnderTest): Promise<void> {
  console.log(`Posting annotations, ${figure(POSTS)} a round`);
  const annotators = await Annotators.of(vault);
  await withFloors(vault, async (floors) => {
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
