import { errorCodeOf } from '#libs/errors';
import type { Position } from '#libs/event-log';
import { catalogueOf } from '#libs/formats';
import type { Vault } from '#libs/streams';
import { staleFormats } from './carriers.js';
import type { Control, Generation, Liveness, Progress, Purpose } from './control.js';
import { basisOf, enter } from './generations.js';
import { leaderOf } from './leadership.js';
import type { Projection } from './projection.js';
import type { ReplayReport } from './reports.js';

export interface ReplayProgress {
  readonly phase: 'queued' | 'in-place' | Generation['phase'];
  readonly position?: Position;
  /** Objects or events, whichever the projection is made from. */
  readonly done: number;
  readonly total: number;
  /** Per second of work. */
  readonly rate: number;
  /** Until all are done, at that rate. Building the indexes and catching up come after. */
  readonly secondsLeft?: number;
  readonly paused: boolean;
  readonly format?: string;
  readonly check: boolean;
}

export interface ProjectionStatus {
  readonly name: string;
  readonly state: 'live' | 'stale' | 'replaying' | 'paused' | 'failed';
  /** How many events it has yet to see. On EventStoreDB, a large number may be too low at first. */
  readonly lag: number;
  readonly position: Position;
  readonly staleFormats: readonly string[];
  readonly parked: number;
  /** Without a leader, it stands still. */
  readonly hasLeader: boolean;
  /** The host and the ID of that process. */
  readonly leader?: string;
  readonly replay?: ReplayProgress;
  readonly lastReplay?: ReplayReport;
  readonly error?: string;
  readonly parkedObjects?: readonly { object: string; error: string }[];
}

const TABLES_GONE = 'Its tables are gone. A replay brings them back.';

/** @param own what this process knows, if it is the leader */
export async function statusOf(
  projection: Projection,
  own: Liveness | undefined,
  vault: Vault,
  db: Control,
): Promise<ProjectionStatus> {
  const read = (): Promise<ProjectionStatus | undefined> =>
    db
      .transaction()
      .setIsolationLevel('repeatable read')
      .execute((trx) => readStatus(projection, own, vault, trx))
      .catch((error: unknown) =>
        ['42P01', '40P01'].includes(errorCodeOf(error) ?? '') ? undefined : Promise.reject(error),
      );

  // The first reading may meet a generation just as it is dropped.
  const status = (await read()) ?? (await read());
  if (status) return status;
  const { start } = vault.log;
  const lag = await vault.log.count({ after: start }, 'at-least');
  return {
    name: projection.name,
    state: 'failed',
    lag,
    position: start,
    staleFormats: [],
    parked: 0,
    hasLeader: !!own,
    error: TABLES_GONE,
  };
}

async function readStatus(
  projection: Projection,
  own: Liveness | undefined,
  vault: Vault,
  trx: Control,
): Promise<ProjectionStatus | undefined> {
  const { name } = projection;
  const next = await enter(trx, name, 'next');
  const serving = await enter(trx, name, 'serving');
  if (!serving) return undefined;

  const settings = await trx
    .selectFrom('hv_projector.projections')
    .selectAll()
    .where('name', '=', name)
    .executeTakeFirst();
  const request = await trx
    .selectFrom('hv_projector.replay_requests')
    .selectAll()
    .where('projection', '=', name)
    .orderBy('is_check')
    .orderBy('format')
    .executeTakeFirst();
  const parked = await trx
    .selectFrom('_parked')
    .select((eb) => ['object', 'error', eb.fn.countAll<string>().over().as('count')])
    .orderBy('object')
    .limit(100)
    .execute();
  const registry = await vault.registry();
  const stale = await staleFormats(trx, catalogueOf(registry));

  const leader = await leaderOf(trx, name);
  const live = own ?? leader?.liveness ?? {};

  const paused = !!settings?.replay_paused;
  const replay = next
    ? progressOf(next.phase, next, paused)
    : request && progressOf(live.inPlace ? 'in-place' : 'queued', { ...request, ...live.inPlace }, paused);
  const error = settings?.replay_error ?? (replay && live.replayError) ?? live.followError;
  const isStale = stale.length > 0 || serving.basis !== basisOf(projection, registry);
  const states = { replaying: replay, failed: error, paused: settings?.paused, stale: isStale };
  return {
    name,
    state: (['replaying', 'failed', 'paused', 'stale'] as const).find((state) => states[state]) ?? 'live',
    lag: await vault.log.count({ after: serving.checkpoint }, 'at-least'),
    position: serving.checkpoint,
    staleFormats: stale,
    parked: Number(parked[0]?.count ?? 0),
    hasLeader: !!leader,
    leader: leader?.process,
    replay,
    lastReplay: settings?.last_replay ? (JSON.parse(settings.last_replay) as ReplayReport) : undefined,
    error,
    parkedObjects: parked.map(({ object, error }) => ({ object, error })),
  };
}

function progressOf(
  phase: ReplayProgress['phase'],
  replay: Purpose & Partial<Progress>,
  paused: boolean,
): ReplayProgress {
  const { checkpoint: position, done = 0, total = 0, busy_ms = 0, format, is_check: check } = replay;
  const rate = busy_ms > 0 ? Math.round((1000 * done) / busy_ms) : 0;
  const secondsLeft = done > 0 ? Math.ceil((Math.max(0, total - done) * busy_ms) / done / 1000) : undefined;
  return { phase, position, done, total, rate, secondsLeft, paused, format: format || undefined, check };
}
