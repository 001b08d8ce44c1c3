import { postedTimeOf } from './accounts/account.js';
import type { PremisEvent } from './entities.js';
import { type EventTypeCode, eventTypeOf } from '#libs/preservation-terms';

/** `seq` counts the events in the log's order. Times are ISO texts in UTC, which sort as they should. */
export const TABLES = `
  create table event (
    seq integer primary key, id uuid not null, type text not null, date_time text collate "C" not null,
    recorded_at text not null, posted boolean not null, outcome text not null, detail text, outcome_detail text,
    institution text, object uuid, entity uuid, local_id text, revision integer, file jsonb, import_run uuid,
    agent uuid not null, software text not null
  );`;

export const INDEXES = `
  create index on event (date_time, seq);
  create index on event (object) where object is not null;
  create index on event (entity) where entity is not null;
  create index on event ((file ->> 'id'), seq) where file ->> 'id' is not null;`;

export interface EventRow {
  seq: number;
  id: string;
  type: EventTypeCode;
  date_time: string;
  recorded_at: string;
  posted: boolean;
  outcome: PremisEvent['outcome'];
  detail?: string | null;
  outcome_detail?: string | null;
  institution?: string | null;
  object?: string | null;
  entity?: string | null;
  local_id?: string | null;
  revision?: number | null;
  file?: PremisEvent['file'] | null;
  import_run?: string | null;
  agent: string;
  software: string;
}

export type Tables = { event: EventRow };

export function toRow(event: PremisEvent, seq: number): EventRow {
  const { type, dateTime, recordedAt, outcomeDetail, localId, importRun, ...sameNames } = event;
  return {
    seq,
    type: type.code,
    date_time: event.posted ? new Date(dateTime).toISOString() : dateTime,
    recorded_at: recordedAt,
    outcome_detail: outcomeDetail,
    local_id: localId,
    import_run: importRun,
    ...sameNames,
  };
}

export function fromRow(row: EventRow): PremisEvent {
  return {
    id: row.id,
    type: eventTypeOf(row.type),
    dateTime: row.posted ? postedTimeOf(row.date_time) : row.date_time,
    recordedAt: row.recorded_at,
    posted: row.posted,
    outcome: row.outcome,
    detail: row.detail ?? undefined,
    outcomeDetail: row.outcome_detail ?? undefined,
    institution: row.institution ?? undefined,
    object: row.object ?? undefined,
    entity: row.entity ?? undefined,
    localId: row.local_id ?? undefined,
    revision: row.revision ?? undefined,
    file: row.file ?? undefined,
    importRun: row.import_run ?? undefined,
    agent: row.agent,
    software: row.software,
  };
}
