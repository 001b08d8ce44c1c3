import { sql } from 'kysely';
import { decodeCursor, isInteger, isTime, isUuid, type Page, type Paging, pageOf } from '#libs/paging';
import type { ViewDb } from '#libs/projector';
import { codeOf, eventTypeOf } from './event-types.js';
import type { LifecycleEvent } from './lifecycle.js';
import type { EventRow } from './projection.js';

export interface EventFilter extends Paging {
  readonly object?: string;
  readonly institution?: string;
  readonly type?: string;
  readonly agent?: string;
  readonly outcome?: string;
  /** ISO times, inclusive. */
  readonly from?: string;
  readonly to?: string;
}

/** Oldest first. */
export async function findEvents(db: ViewDb, filter: EventFilter): Promise<Page<LifecycleEvent>> {
  const { object, institution, agent, outcome, from, to, cursor, limit } = filter;
  let matching = db.withTables<{ event: EventRow<Date> }>().selectFrom('event');
  for (const [column, value] of Object.entries({
    object,
    institution,
    agent,
    outcome,
    type: filter.type && codeOf(filter.type),
  })) {
    if (value) matching = matching.where(sql.ref(column), '=', value);
  }
  if (from) matching = matching.where('date_time', '>=', new Date(from));
  if (to) matching = matching.where('date_time', '<=', new Date(to));
  const { total } = await matching.select((eb) => eb.fn.countAll<string>().as('total')).executeTakeFirstOrThrow();

  if (cursor) {
    const after = decodeCursor(cursor, [isTime, isUuid, isInteger]);
    matching = matching.where(sql<boolean>`(date_time, object, revision) > (${sql.join(after)})`);
  }
  const rows = await matching
    .selectAll()
    .orderBy('date_time')
    .orderBy('object')
    .orderBy('revision')
    .limit(limit + 1)
    .execute();
  const events = rows.map(({ id, type, date_time, ...row }) => ({
    id,
    type: eventTypeOf(type),
    dateTime: date_time.toISOString(),
    ...row,
  }));
  return pageOf(events, limit, Number(total), (last) => [last.dateTime, last.object, last.revision]);
}
