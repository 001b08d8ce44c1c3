// What any process may ask of a replay. An order is stored, so it is met even if that process ends first.
import { Refusal } from '#libs/vault';
import { type Control, lock, type Purpose } from './control.js';
import { enter, retireGeneration } from './generations.js';
import { recordReport } from './reports.js';

export async function requestReplay(db: Control, projection: string, purpose: Purpose): Promise<void> {
  await db
    .updateTable('hv_projector.projections')
    .set({ replay_error: null, replay_paused: false })
    .where('name', '=', projection)
    .execute();
  await db
    .insertInto('hv_projector.replay_requests')
    .values({ projection, ...purpose })
    .execute();
}

export async function setReplayPaused(db: Control, projection: string, paused: boolean): Promise<void> {
  await db
    .updateTable('hv_projector.projections')
    .set({ replay_paused: paused })
    .where('name', '=', projection)
    .execute();
}

export async function isReplayPaused(db: Control, projection: string): Promise<boolean> {
  const row = await db
    .selectFrom('hv_projector.projections')
    .select('replay_paused')
    .where('name', '=', projection)
    .executeTakeFirst();
  return !!row?.replay_paused;
}

/** Waits for the step under way. A replay in place is one long step, and gives way when it sees its request gone. */
export async function cancelReplay(db: Control, projection: string): Promise<void> {
  const requested = await dropRequests(db, projection);
  await db.transaction().execute(async (trx) => {
    if (!(await endReplays(trx, projection, 'cancelled', requested))) throw noReplay(projection);
  });
}

/** Drops the next generation and all requests. Says whether there was anything to end. */
export async function endReplays(
  trx: Control,
  projection: string,
  outcome: 'cancelled' | 'failed',
  requested?: Purpose,
): Promise<boolean> {
  await lock(trx, projection, 'next');
  const next = await enter(trx, projection, 'next');
  if (next) await retireGeneration(trx, next);
  const waiting = await dropRequests(trx, projection);
  const ended = next ?? requested ?? waiting;
  if (ended) await recordReport(trx, projection, ended, { outcome });
  return !!ended;
}

export function noReplay(projection: string): Refusal {
  return new Refusal('wrong-state', `The ${projection} view is not being replayed.`);
}

function dropRequests(db: Control, projection: string): Promise<Purpose | undefined> {
  return db
    .deleteFrom('hv_projector.replay_requests')
    .where('projection', '=', projection)
    .returning(['format', 'is_check'])
    .executeTakeFirst();
}
