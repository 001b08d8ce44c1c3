import { setTimeout } from 'node:timers/promises';
import { Refused } from '#libs/client';
import type { ProjectionStatus } from '#libs/projector';
import type { Client } from './client.js';
import { isServerGone } from './failures.js';
import { type ShowProgress, tell } from './output.js';

export const POLL_MS = 150;
const GRACE_MS = 2000;
const OUTAGE_MS = 30_000;

/** For a question about work that outlasts a restart of the server or of its database. */
export async function patiently<Answer>(ask: () => Promise<Answer>): Promise<Answer> {
  for (const giveUpAt = performance.now() + OUTAGE_MS; ; await setTimeout(500)) {
    try {
      return await ask();
    } catch (error) {
      if (!isServerGone(error) || performance.now() > giveUpAt) throw error;
    }
  }
}

/** Follows one view. A view that nobody leads would be waited for in silence, so that is told. */
export function watcherOf(client: Client, name: string): () => Promise<ProjectionStatus> {
  let isTold = false;
  return async () => {
    const status = await patiently(() => client.get<ProjectionStatus>(`/v1/projections/${name}`));
    if (!status.hasLeader && !isTold)
      tell(`Waiting for a projector to take the ${name} view: see "hvault serve --role".`);
    isTold ||= !status.hasLeader;
    return status;
  };
}

export async function statusesOf(client: Client): Promise<ProjectionStatus[]> {
  return (await client.get<{ items: ProjectionStatus[] }>('/v1/projections')).items;
}

/** Returns once a view has seen a position, and fails if it never will. */
export async function awaitPosition(
  client: Client,
  name: string,
  minPosition: string,
  show: ShowProgress,
): Promise<void> {
  const watch = watcherOf(client, name);
  // While a request waits for it, the server puts this view before the others.
  const ask = (): Promise<unknown> =>
    client.get(`/v1/projections/${name}`, { minPosition }).then(
      () => 'reached',
      (error: unknown) =>
        isServerGone(error) || (error instanceof Refused && error.problem.code === 'view-behind') ? 'behind' : error,
    );

  let backlog = 0;
  for (let asking = ask(); ;) {
    const answer = await Promise.race([asking, setTimeout(POLL_MS)]);
    if (answer instanceof Error) throw answer;
    if (answer === 'reached') return backlog > 0 ? show(`events in the ${name} view`, backlog, backlog) : undefined;

    const status = await watch();
    if (status.state === 'paused' || (status.state === 'failed' && answer === 'behind')) {
      throw new Error(
        `The ${name} view is ${status.state}, so it does not show this yet. ${status.error ?? ''}`.trim(),
      );
    }
    if (answer === 'behind') asking = ask();
    backlog = Math.max(backlog, status.lag);
    show(`events in the ${name} view`, backlog - status.lag, backlog);
  }
}

/** Before a command closes the vault. What a view has not done by then, it does when the vault is next open. */
export async function letViewsCatchUp(client: Client): Promise<void> {
  const deadline = performance.now() + GRACE_MS;
  const isAboutDone = ({ state, lag }: ProjectionStatus): boolean =>
    lag > 0 && lag < 10_000 && (state === 'live' || state === 'stale');
  while (performance.now() < deadline && (await statusesOf(client)).some(isAboutDone)) await setTimeout(50);
}
