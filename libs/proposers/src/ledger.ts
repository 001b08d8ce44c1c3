import { sql } from 'kysely';
import { anyUuid, jsonOf } from '#libs/database';
import { areTablesMissing, type Books, type Run } from './tables.js';

export type Changes = Partial<Omit<Run, 'id' | 'task' | 'basis' | 'step'>>;

/** How far each task has come. */
export class Ledger {
  constructor(readonly db: Books) {}

  async runOf(task: string): Promise<Run | undefined> {
    const run = this.db.selectFrom('hv_proposers.runs').selectAll().where('task', '=', task);
    return unlessMissing(run.executeTakeFirst());
  }

  /** The task then begins afresh. */
  async forget(task: string): Promise<void> {
    await unlessMissing(this.db.deleteFrom('hv_proposers.runs').where('task', '=', task).execute());
  }

  async forgetAllBut(tasks: readonly string[]): Promise<void> {
    await unlessMissing(this.db.deleteFrom('hv_proposers.runs').where('task', 'not in', tasks).execute());
  }

  async begin(start: Pick<Run, 'task' | 'basis' | 'scanned' | 'horizon'>): Promise<void> {
    const nothing = { step: 0, done: 0, total: 0, visits: 0, proposed: 0, accepted: 0, lapsed: 0, tries: 0 };
    await this.forget(start.task);
    await this.db
      .insertInto('hv_proposers.runs')
      .values({ ...start, ...nothing, phase: 'pass', passes: 1 })
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }

  /** Some of the objects that are due at the earliest stage that has any. */
  async due(run: Run, limit: number): Promise<{ stage: number; ids: string[] } | undefined> {
    const rows = await this.db
      .selectFrom('hv_proposers.due')
      .select(['stage', 'object'])
      .where('run', '=', run.id)
      .orderBy('stage')
      .orderBy('object')
      .limit(limit)
      .execute();
    const stage = rows[0]?.stage;
    if (stage === undefined) return undefined;
    return { stage, ids: rows.filter((row) => row.stage === stage).map(({ object }) => object) };
  }

  /** Records a step, all or nothing. It is nothing if the run has meanwhile been forgotten or moved on. */
  async record(run: Run, write: (trx: Books) => Promise<Changes> | Changes): Promise<void> {
    await this.db.transaction().execute(async (trx) => {
      const current = await trx
        .selectFrom('hv_proposers.runs')
        .select('step')
        .where('id', '=', run.id)
        .forNoKeyUpdate()
        .executeTakeFirst();
      if (current?.step !== run.step) return;
      const changes = { tries: 0, retry_at: null, ...(await write(trx)), step: (run.step + 1) % 2 ** 30 };
      await trx.updateTable('hv_proposers.runs').set(changes).where('id', '=', run.id).execute();
    });
  }
}

/** Counts those that were not due already. */
export async function makeDue(trx: Books, run: Run, stage: number, ids: readonly string[]): Promise<number> {
  if (ids.length === 0) return 0;
  const added = await trx
    .insertInto('hv_proposers.due')
    .columns(['run', 'stage', 'object'])
    .expression(sql`select ${run.id}::integer, ${stage}::integer, json_array_elements_text(${jsonOf(ids)})::uuid`)
    .onConflict((conflict) => conflict.doNothing())
    .returning('stage')
    .execute();
  return added.length;
}

export async function strikeOff(trx: Books, run: Run, stage: number, ids: readonly string[]): Promise<void> {
  await trx
    .deleteFrom('hv_proposers.due')
    .where('run', '=', run.id)
    .where('stage', '=', stage)
    .where('object', '=', anyUuid(ids))
    .execute();
}

export function unlessMissing<Result>(query: Promise<Result>): Promise<Result | undefined> {
  return query.catch((error: unknown) => (areTablesMissing(error) ? undefined : Promise.reject(error)));
}
