import { type Kysely, sql } from 'kysely';
import { jsonOf } from '#libs/database';
import type { RecordedEvent } from '../event-log.js';
import { Batcher } from './batcher.js';
import { type EventRow, fromRow, type LogTables } from './rows.js';

export interface StreamRead {
  readonly stream: string;
  readonly from: number;
  readonly limit?: number;
}

const MOST_STREAMS = 500;

/**
 * Reads of streams that arrive together share one query. A row put before the log's start would escape every seal, so
 * it is no part of its stream either.
 */
export function groupedReads(db: Kysely<LogTables>): Batcher<StreamRead, RecordedEvent[]> {
  return new Batcher(
    () => MOST_STREAMS,
    async (group) => {
      // Every request asks the same of the registry.
      const places = new Map(group.map(({ input }, index) => [keyOf(input), index]));
      const wanted = jsonOf(Array.from(places.values(), (index) => ({ index, ...group[index]?.input })));
      const { rows } = await sql<EventRow & { index: number }>`
        select wanted.index, found.*
        from json_to_recordset(${wanted}) as wanted (index int, stream text, "from" int, "limit" int),
        lateral (
          select * from hvault.events
          where stream = wanted.stream and revision >= wanted."from" and sign(position) = 1
          order by revision limit wanted."limit"
        ) as found`.execute(db);

      const results = group.map((): RecordedEvent[] => []);
      for (const row of rows) results[row.index]?.push(fromRow(row));
      for (const { input, resolve } of group) resolve(results[places.get(keyOf(input)) ?? -1]?.slice() ?? []);
    },
  );
}

const keyOf = ({ stream, from, limit }: StreamRead): string => `${from} ${limit} ${stream}`;
