import { type SelectQueryBuilder, sql } from 'kysely';
import { decodeCursor, isInteger, isTime, type Page, type Paging, pageOf } from '#libs/paging';
import type { ViewDb } from '#libs/projector';
import type { ObjectName } from '#libs/vault';
import type { PremisEvent, PremisFile } from './entities.js';
import type { EventTypeCode } from '#libs/preservation-terms';
import { type EventRow, fromRow, type Tables } from './rows.js';

export interface Selection {
  readonly object?: string;
  readonly entity?: string;
  readonly institution?: string;
  readonly type?: EventTypeCode;
  readonly agent?: string;
  readonly outcome?: string;
  /** ISO times, inclusive, that bound the event's own time. */
  readonly from?: string;
  readonly to?: string;
  /** Leaves out what was recorded later, so that several reads see the same events. */
  readonly lastSeq?: number;
}

const FILE_ID = sql<string | null>`(file ->> 'id')`;

type Key = readonly (string | number)[];

export const keyOf = ({ date_time, seq }: EventRow): Key => [date_time, seq];

export async function lastSeqIn(db: ViewDb): Promise<number> {
  const last = await selected(db, {}).select('seq').orderBy('seq', 'desc').limit(1).executeTakeFirst();
  return last?.seq ?? 0;
}

export async function findEvents(
  db: ViewDb,
  selection: Selection,
  { cursor, limit }: Paging,
): Promise<Page<PremisEvent>> {
  const after = cursor ? decodeCursor(cursor, [isTime, isInteger]) : undefined;
  const { total } = await selected(db, selection)
    .select((eb) => eb.fn.countAll<string>().as('total'))
    .executeTakeFirstOrThrow();
  const page = pageOf(await rowsAfter(db, selection, after, limit + 1), limit, Number(total), (last) => [
    ...keyOf(last),
  ]);
  return { ...page, items: page.items.map(fromRow) };
}

/** By the events' own times, and then in the log's order. */
export function rowsAfter(
  db: ViewDb,
  selection: Selection,
  after: Key | undefined,
  limit: number,
): Promise<EventRow[]> {
  return selected(db, selection)
    .$if(!!after, (rows) => rows.where(sql<boolean>`(date_time, seq) > (${sql.join(after ?? [])})`))
    .selectAll()
    .orderBy('date_time')
    .orderBy('seq')
    .limit(limit)
    .execute();
}

/** The objects that the events are about, by ID. */
export function objectsAfter(
  db: ViewDb,
  selection: Selection,
  after: string | undefined,
  limit: number,
): Promise<ObjectName[]> {
  return selected(db, selection)
    .where('object', 'is not', null)
    .$if(!!after, (rows) => rows.where('object', '>', after ?? ''))
    .distinctOn('object')
    .select(['object as id', 'institution', 'local_id as localId'])
    .orderBy('object')
    .limit(limit)
    .$castTo<ObjectName>()
    .execute();
}

/** Likewise the entities. */
export function entitiesAfter(
  db: ViewDb,
  selection: Selection,
  after: string | undefined,
  limit: number,
): Promise<{ id: string }[]> {
  return selected(db, selection)
    .where('entity', 'is not', null)
    .$if(!!after, (rows) => rows.where('entity', '>', after ?? ''))
    .select('entity as id')
    .distinct()
    .orderBy('entity')
    .limit(limit)
    .$castTo<{ id: string }>()
    .execute();
}

/** Likewise the files of objects and of deposits, each as its first event has it. */
export async function filesAfter(
  db: ViewDb,
  selection: Selection,
  after: string | undefined,
  limit: number,
): Promise<(PremisFile & { object?: string })[]> {
  const rows = await selected(db, selection)
    .where(FILE_ID, 'is not', null)
    .where(FILE_ID, '>', after ?? '')
    .distinctOn(FILE_ID)
    .select(['file', 'object'])
    .orderBy(FILE_ID)
    .orderBy('seq')
    .limit(limit)
    .execute();
  return rows.map(({ file, object }) => ({ ...file, object: object ?? undefined }));
}

/** What the other events are about: files that are known only by their digest, and the vault itself, for which null stands. */
export async function otherSubjectsIn(db: ViewDb, selection: Selection): Promise<(PremisFile | null)[]> {
  const rows = await selected(db, selection)
    .where('object', 'is', null)
    .where('entity', 'is', null)
    .where(FILE_ID, 'is', null)
    .select('file')
    .distinct()
    .orderBy('file')
    .execute();
  return rows.map(({ file }) => file ?? null);
}

function selected(db: ViewDb, selection: Selection): SelectQueryBuilder<Tables, 'event', object> {
  const { object, entity, institution, type, agent, outcome, from, to, lastSeq } = selection;
  let rows = db.withTables<Tables>().selectFrom('event');
  for (const [column, value] of Object.entries({ object, entity, institution, type, agent, outcome })) {
    if (value) rows = rows.where(sql.ref(column), '=', value);
  }
  if (from) rows = rows.where('date_time', '>=', from);
  if (to) rows = rows.where('date_time', '<=', to);
  return lastSeq === undefined ? rows : rows.where('seq', '<=', lastSeq);
}
