// The projector's own books. Like the views, they can be dropped, and are then made again.
import { type Generated, type Kysely, sql } from 'kysely';
import { runScript } from '#libs/database';
import type { Position } from '#libs/event-log';

/** What a replay is for. An empty format means all objects. */
export interface Purpose {
  format: string;
  is_check: boolean;
}

export const FULL_REPLAY: Purpose = { format: '', is_check: false };

/** One copy of a projection's tables, in a schema of its own. */
export interface Generation extends Purpose {
  schema: string;
  projection: string;
  /**
   * A replay takes a generation from `load` through `index` and `catch-up` to `serving`. One for a format begins with
   * `copy` and `render` instead, and a check ends with `compare` and `confirm`.
   */
  phase: 'load' | 'index' | 'copy' | 'render' | 'catch-up' | 'compare' | 'confirm' | 'serving';
  basis: string;
  /** The last event that the rows reflect or, while loading, the last one that has been read. */
  checkpoint: Position;
  /** Where the log ended when the replay began or, in a check, when the rows were compared. */
  horizon: Position;
  done: number;
  total: number;
  busy_ms: number;
}

export type Progress = Pick<Generation, 'done' | 'total' | 'busy_ms' | 'checkpoint'>;

/** What only a projection's leader knows, until it writes it down for the others. */
export interface Liveness {
  readonly followError?: string;
  readonly replayError?: string;
  readonly inPlace?: Progress;
}

export interface ControlTables {
  /** The latest leader of each projection, alive or not. Its liveness is JSON. */
  'hv_projector.leaders': { projection: string; term: string; process: string; liveness: string };
  /** One row, which tells the log that the views are made from. */
  'hv_projector.source': { first_event: string };
  'hv_projector.generations': Generation;
  /** The last replay is a report, in JSON. */
  'hv_projector.projections': {
    name: string;
    paused: Generated<boolean>;
    replay_paused: Generated<boolean>;
    replay_error: string | null;
    last_replay: string | null;
  };
  'hv_projector.replay_requests': Purpose & { id: Generated<string>; projection: string };
  /**
   * The next two lie in each generation's schema. This one tells by which edition of a format an object was shown, and
   * how many of its annotations in that format were active and held.
   */
  _carriers: { object: string; format: string; edition: number; active: number; held: number };
  _parked: { object: string; error: string };
}

export type Control = Kysely<ControlTables>;

export async function ensureControlTables(db: Control, names: readonly string[]): Promise<void> {
  await db.transaction().execute(async (trx) => {
    await runScript(
      trx,
      `perform pg_advisory_xact_lock(hashtext('hv_projector'));
       create schema if not exists hv_projector;
       create table if not exists hv_projector.generations (
         schema text primary key, projection text not null, phase text not null, basis text not null,
         checkpoint text not null, horizon text not null, format text not null, is_check boolean not null,
         done integer not null, total integer not null, busy_ms double precision not null
       );
       create table if not exists hv_projector.projections (
         name text primary key, paused boolean not null default false,
         replay_paused boolean not null default false, replay_error text, last_replay text
       );
       create table if not exists hv_projector.replay_requests (
         id bigint generated always as identity primary key, projection text not null,
         format text not null, is_check boolean not null
       );
       create table if not exists hv_projector.source (first_event text primary key);
       create table if not exists hv_projector.leaders (
         projection text primary key, term uuid not null, process text not null, liveness text not null
       );
       -- A function, so that the term is read after the lock has been taken.
       create or replace function hv_projector.enter_term(name text, own_term uuid, writers_lock text)
       returns boolean language plpgsql as $body$
       begin
         perform pg_advisory_xact_lock_shared(hashtextextended(writers_lock, 0));
         return exists (select from hv_projector.leaders where projection = name and term = own_term);
       end $body$;`,
    );
    await trx
      .insertInto('hv_projector.projections')
      .values(names.map((name) => ({ name })))
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  });
}

/**
 * Takes the sole right to write a projection's serving generation, or its next one, until the transaction ends. The
 * commit need not wait for the disk: rows and checkpoint would be lost together, and made again from the log. A table
 * that has just been filled has no statistics, and without them the planner would scan it for each page of objects.
 */
export async function lock(trx: Control, projection: string, generation: 'serving' | 'next'): Promise<void> {
  await sql`
    select pg_advisory_xact_lock(hashtext(${`hv_projector ${projection} ${generation}`})),
           set_config('synchronous_commit', 'off', true), set_config('enable_seqscan', 'off', true)`.execute(trx);
}

export async function isPaused(db: Control, projection: string): Promise<boolean> {
  const { paused } = await db
    .selectFrom('hv_projector.projections')
    .select('paused')
    .where('name', '=', projection)
    .executeTakeFirstOrThrow();
  return paused;
}
