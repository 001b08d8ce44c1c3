import { dataBytesOf, type ErasableEvent } from '../chain.js';
import type { RecordedEvent } from '../event-log.js';

export interface EventRow {
  position: string;
  id: string;
  stream: string;
  revision: number;
  type: string;
  schema_version: number;
  time: Date | null;
  agent: string;
  source: string;
  import_run: string | null;
  idempotency_key: string | null;
  request_digest: string | null;
  software: string;
  hash_version: number;
  salt: string | null;
  data_digest: string | null;
  data_bytes: number;
  previous_hash: string | null;
  hash: string | null;
  data: object | null;
}

export interface LogTables {
  'hvault.events': EventRow;
}

const bytea = (hex: string | undefined): string | undefined => hex && `\\x${hex}`;

/** An event as `json_populate_recordset` takes it. */
export function toJsonRow(event: ErasableEvent): Record<Exclude<keyof EventRow, 'position'>, unknown> {
  return {
    id: event.id,
    stream: event.stream,
    revision: event.revision,
    type: event.type,
    schema_version: event.schemaVersion,
    // Any other has been tampered with, and is kept as the damage that it is.
    time: /^\d{4}-/.test(event.time) ? event.time : 'infinity',
    agent: event.agent,
    source: event.source,
    import_run: event.importRun,
    idempotency_key: bytea(event.idempotencyKey),
    request_digest: bytea(event.requestDigest),
    software: event.software,
    hash_version: event.hashVersion,
    salt: bytea(event.salt),
    data_digest: bytea(event.dataDigest),
    data_bytes: dataBytesOf(event),
    previous_hash: bytea(event.previousHash),
    hash: bytea(event.hash),
    data: event.data,
  };
}

/** It takes whatever a superuser has put in a row, even `infinity` or a null, so that verifying can report it. */
export function fromRow(row: EventRow): RecordedEvent {
  return {
    position: row.position,
    id: row.id,
    stream: row.stream,
    revision: row.revision,
    type: row.type,
    schemaVersion: row.schema_version,
    time: row.time?.toJSON() ?? '',
    agent: row.agent,
    source: row.source,
    importRun: row.import_run ?? undefined,
    idempotencyKey: row.idempotency_key ?? undefined,
    requestDigest: row.request_digest ?? undefined,
    software: row.software,
    hashVersion: row.hash_version,
    salt: row.salt ?? undefined,
    dataDigest: row.data_digest ?? '',
    dataBytes: row.data_bytes,
    previousHash: row.previous_hash ?? undefined,
    hash: row.hash ?? '',
    data: row.data ?? undefined,
  };
}
