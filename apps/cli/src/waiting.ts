import { setTimeout } from 'node:timers/promises';
import type { ProjectionStatus } from '#libs/projector';
import type { Client } from './client.js';
import { Refused } from './failures.js';
import type { ShowProgress } from './output.js';

export const POLL_MS = 150;
const GRACE_MS = 2000;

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
  const path = `/v1/projections/${name}`;
  // While a request waits for it, the server puts this view before the others.
  const ask = (): Promise<unknown> =>
    client.get(path, { minPosition }).then(
      () => 'reached',
      (error: unknown) => (error instanceof Refused && error.problem.code === 'view-behind' ? 'behind' : error),
    );

  let backlog = 0;
  for (let asking = ask(); ;) {
    const answer = await Promise.race([asking, setTimeout(POLL_MS)]);
    if (answer instanceof Error) throw answer;
    if (answer === 'reached') return backlog > 0 ? show(`events in the ${name} view`, backlog, backlog) : undefined;
    if (answer === 'behind') asking = ask();

    const status = await client.get<ProjectionStatus>(path);
    if (status.state === 'paused' || (status.state === 'failed' && answer === 'behind')) {
      throw new Error(
        `The ${name} view is ${status.state}, so it does not show this yet. ${status.error ?? ''}`.trim(),
      );
    }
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
