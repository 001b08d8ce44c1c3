import { sql } from 'kysely';
import type { EventLog } from '#libs/event-log';
import type { Control, Generation, Progress, Purpose } from './control.js';

/** How a table of the live view differs from the one that a check has built. */
export interface Difference {
  readonly table: string;
  /** Rows that the live view lacks, and rows that only it has. A row that differs counts as both. */
  readonly missing: number;
  readonly unexpected: number;
  /** The first ID in each of a few such rows, which is mostly an object's. */
  readonly samples: readonly string[];
}

export interface ReplayReport {
  readonly outcome: 'replayed' | 'checked' | 'cancelled' | 'failed';
  readonly format?: string;
  readonly endedAt: string;
  /** Of work, without pauses and waits. */
  readonly seconds: number;
  /** Objects or events, whichever the projection is made from. */
  readonly rendered: number;
  /** Annotations that were held in the old rows and are shown in the new. */
  readonly released?: number;
  readonly held?: number;
  /** Annotations, in any format, that the old rows had yet to see. The counts may lack them. */
  readonly unseen?: number;
  readonly parked?: number;
  readonly differences?: readonly Difference[];
}

/** How many annotations of each format a generation counts as active and as held. */
export type Tally = readonly { format: string; active: number; held: number }[];

export async function tallyOf(trx: Control, { schema }: Generation, format: string): Promise<Tally> {
  const all = trx
    .withSchema(schema)
    .selectFrom('_carriers')
    .select(['format', sql<number>`sum(active)::int`.as('active'), sql<number>`sum(held)::int`.as('held')])
    .groupBy('format');
  return (format ? all.where('format', '=', format) : all).execute();
}

export function releasesBetween(before: Tally, after: Tally): Pick<ReplayReport, 'released' | 'held'> {
  let [released, held] = [0, 0];
  for (const now of after) {
    const then = before.find(({ format }) => format === now.format) ?? now;
    released += Math.max(0, Math.min(then.held - now.held, now.active - then.active));
    held += now.held;
  }
  return { released, held };
}

export function countUnseen(log: EventLog, old: Generation | undefined): Promise<number> {
  return log.count({ after: old?.checkpoint ?? log.start, types: ['AnnotationPosted'] }, 'at-least');
}

/** Of the generation that has been entered. */
export async function countParked(trx: Control): Promise<number> {
  const { count } = await trx
    .selectFrom('_parked')
    .select((eb) => eb.fn.countAll<string>().as('count'))
    .executeTakeFirstOrThrow();
  return Number(count);
}

export async function recordReport(
  trx: Control,
  projection: string,
  { format, done = 0, busy_ms = 0 }: Partial<Purpose & Progress>,
  { outcome, ...findings }: Omit<ReplayReport, 'format' | 'endedAt' | 'seconds' | 'rendered'>,
): Promise<void> {
  const report: ReplayReport = {
    outcome,
    format: format || undefined,
    endedAt: new Date().toISOString(),
    seconds: Math.round(busy_ms) / 1000,
    rendered: done,
    ...findings,
  };
  await trx
    .updateTable('hv_projector.projections')
    .set({ last_replay: JSON.stringify(report), replay_paused: false })
    .where('name', '=', projection)
    .execute();
}
