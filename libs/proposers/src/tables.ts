// The proposers' own books. They hold nothing that the log does not, so they can be dropped, and are then made again.
import type { Generated, Kysely } from 'kysely';
import { connect, type Query, runScript } from '#libs/database';
import { errorCodeOf } from '#libs/errors';
import type { Position } from '#libs/event-log';

export interface Counts {
  proposed: number;
  /** Those that needed no review. */
  accepted: number;
  lapsed: number;
}

/**
 * A task's work on one basis. It goes in rounds: a round reads the log up to its horizon and notes which objects are
 * due, and then visits those. A `pass` is a round over all objects, and a `follow` over those that have changed.
 */
export interface Run extends Counts {
  id: number;
  task: string;
  basis: string;
  /** Rises with each change, so that a process that has lost the lock unawares can record nothing. */
  step: number;
  phase: 'pass' | 'follow' | 'idle';
  scanned: Position;
  horizon: Position;
  /** Everything up to here has been dealt with. */
  reached: Position | null;
  /** The visits of this round. */
  done: number;
  total: number;
  passes: number;
  /** Those of all its rounds. */
  visits: number;
  /** While another pass is owed because terms have changed: when the last did, and in which import. */
  terms_changed_at: string | null;
  terms_import: string | null;
  failure: string | null;
  failed_at: string | null;
  /** The failures in a row up to now. */
  tries: number;
  retry_at: string | null;
}

export type Cut = 'values' | 'partners';

export interface Tables {
  'hv_proposers.runs': Omit<Run, 'id'> & { id: Generated<number> };
  'hv_proposers.due': { run: number; stage: number; object: string };
  /** Objects that have one combination of values. Only a group that is too large has its values written out, in JSON. */
  'hv_proposers.groups': { key: string; run: number; size: number; too_common: string | null };
  'hv_proposers.members': { key: string; object: string; run: number; institution: string };
  /** The objects that had more values or partners than are compared. */
  'hv_proposers.cuts': { run: number; cut: Cut; object: string };
}

export type Books = Kysely<Tables>;

const SESSION = [
  // A step that a crash loses is taken again.
  'synchronous_commit = off',
  // A frozen process must not keep a row locked.
  `idle_in_transaction_session_timeout = '30s'`,
  // On tables that are new or have one huge group, the planner would read all rows for each step.
  'enable_seqscan = off',
  'jit = off',
];

export function openBooks(databaseUrl: string): Books {
  const admit = async (query: Query): Promise<void> => {
    for (const setting of SESSION) await query(`set ${setting}`);
  };
  return connect<Tables>(databaseUrl, { connections: 2, admit });
}

export const areTablesMissing = (error: unknown): boolean => ['42P01', '3F000'].includes(errorCodeOf(error) ?? '');

/** The tables are only right together, so the loss of one is the loss of all. */
export async function ensureTables(db: Books): Promise<void> {
  const run = 'run integer not null references hv_proposers.runs on delete cascade';
  await runScript(
    db,
    `perform pg_advisory_xact_lock(hashtext('hv_proposers'));
     if (select count(*) from pg_tables
         where schemaname = 'hv_proposers' and tablename in ('runs', 'due', 'groups', 'members', 'cuts')) = 5
     then return; end if;
     drop schema if exists hv_proposers cascade;
     create schema hv_proposers;
     create table hv_proposers.runs (
       id integer generated always as identity primary key, task text not null unique, basis text not null,
       step integer not null, phase text not null, scanned text not null, horizon text not null, reached text,
       done integer not null, total integer not null, passes integer not null, visits double precision not null,
       proposed integer not null, accepted integer not null, lapsed integer not null,
       terms_changed_at text, terms_import text, failure text, failed_at text, tries integer not null, retry_at text
     );
     create table hv_proposers.due (${run}, stage integer, object uuid, primary key (run, stage, object));
     create table hv_proposers.groups (key text collate "C" primary key, ${run}, size integer not null, too_common text);
     create index on hv_proposers.groups (run, size) where too_common is not null;
     -- No index begins with the run, so that no plan can read all its members to find a few.
     create table hv_proposers.members (
       key text collate "C", object uuid, ${run}, institution text not null, primary key (key, object)
     );
     create index on hv_proposers.members (object);
     create table hv_proposers.cuts (${run}, cut text, object uuid, primary key (run, cut, object));`,
  );
}
