import type { ReadOptions } from '../reader.js';
import { askedFor, type Columns } from './columns.js';
import { doubtAbout } from './id-column.js';
import { quoted, type Sheet } from './sheet.js';

/** How a sheet is read, with the ID column and the fields that were worked out. */
export function tookFrom({ description, header }: Sheet, idColumn: string | undefined, map: Columns['map']): string {
  const columnsOf = (field: string): string[] => map.filter((rule) => rule.field === field).map(({ column }) => column);
  const workedOut = [
    ...(idColumn === undefined ? [] : [`the ID from ${quoted([idColumn])}`]),
    ...[...new Set(map.map(({ field }) => field))].map((field) => `${field} from ${quoted(columnsOf(field), 5)}`),
  ];
  const layout = `read as ${description}, with the header on line ${header.line}.`;
  return workedOut.length === 0 ? layout : `${layout} Took ${workedOut.join('; ')}.`;
}

/** Warnings about the header and the ID column. */
export function doubtsAbout(sheet: Sheet, idColumn: string, wanted: ReadOptions): string[] {
  return [
    sheet.isDoubtful && 'this line was taken for the header, and the rows above it were passed over.',
    askedFor(wanted).idColumn === undefined && doubtAbout(idColumn, sheet),
  ].flatMap((doubt) => doubt || []);
}
