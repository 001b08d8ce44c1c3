import type { EventLog } from '#libs/event-log';
import { type Omissions, omissionsOf } from './aggregation/omissions.js';
import { unlessMissing } from './ledger.js';
import type { Books, Counts, Run } from './tables.js';
import type { ListedTask } from './task.js';

export interface TaskStatus extends Counts, Partial<Omissions> {
  /** `settling`: terms have changed, and it will go over all objects again once they have stopped changing. */
  readonly state: 'running' | 'settling' | 'live' | 'failed';
  /** The events that it has yet to read, and the visits that it knows to be due. */
  readonly lag: number;
  readonly progress?: { readonly done: number; readonly total: number };
  /** How often it has set out over all objects. */
  readonly passes: number;
  readonly visits: number;
  readonly lastFailure?: { readonly message: string; readonly at: string; readonly retryAt?: string };
}

export async function statusOf(task: ListedTask, run: Run | undefined, log: EventLog, db: Books): Promise<TaskStatus> {
  const countAfter = (after: string, types: readonly string[], until?: string): Promise<number> =>
    log.count({ after, until, types }, 'at-least');
  if (!run) {
    const lag = await countAfter(log.start, task.pass.types);
    return { state: 'running', lag, passes: 0, visits: 0, proposed: 0, accepted: 0, lapsed: 0 };
  }

  const { phase, scanned, horizon, done, total, passes, visits, proposed, accepted, lapsed, failure, failed_at } = run;
  const followed = [...task.follow.types, ...(task.terms?.types ?? [])];
  const unread =
    phase === 'pass'
      ? (await countAfter(scanned, task.pass.types, horizon)) + (await countAfter(horizon, followed))
      : await countAfter(scanned, followed);
  const lag = unread + total - done;
  return {
    state: stateOf(run, lag),
    lag,
    progress: done < total ? { done, total } : undefined,
    passes,
    visits,
    proposed,
    accepted,
    lapsed,
    lastFailure: failed_at ? { message: failure ?? '', at: failed_at, retryAt: run.retry_at ?? undefined } : undefined,
    ...(task.kind === 'aggregations' && (await unlessMissing(omissionsOf(db, run)))),
  };
}

function stateOf({ tries, phase, terms_changed_at }: Run, lag: number): TaskStatus['state'] {
  if (tries > 0) return 'failed';
  if (terms_changed_at) return 'settling';
  return phase === 'pass' || lag > 0 ? 'running' : 'live';
}
