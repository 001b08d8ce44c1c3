import { BYTE_ORDER_MARK, type Cell, csvOf } from '#libs/csv';
import type { PremisEvent } from './entities.js';

/** New columns go at the end, for programs may count them. */
const COLUMNS = [
  'id',
  'dateTime',
  'recordedAt',
  'type',
  'typeCode',
  'typeUri',
  'outcome',
  'detail',
  'outcomeDetail',
  'institution',
  'localId',
  'object',
  'revision',
  'file',
  'importRun',
  'agentName',
  'agent',
  'software',
  'posted',
  'entity',
  'fileName',
] as const;

export const CSV_HEADER = BYTE_ORDER_MARK + csvOf([COLUMNS]);

export function toPremisCsvRows(events: readonly PremisEvent[]): string {
  return csvOf(events.map(cellsOf));
}

export async function* streamPremisCsv(pages: AsyncIterable<readonly PremisEvent[]>): AsyncGenerator<string> {
  yield CSV_HEADER;
  for await (const events of pages) yield toPremisCsvRows(events);
}

function cellsOf(event: PremisEvent): Cell[] {
  const { type, file } = event;
  const flat = {
    ...event,
    type: type.label,
    typeCode: type.code,
    typeUri: type.uri,
    file: file?.sha256,
    fileName: file?.name,
    posted: String(event.posted),
  };
  return COLUMNS.map((column) => flat[column]);
}
