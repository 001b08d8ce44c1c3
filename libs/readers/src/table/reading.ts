import type { Entry, Reading, ReadOptions } from '../reader.js';
import { askedFor, type Columns, resolveColumns } from './columns.js';
import { doubtAbout } from './id-column.js';
import { quoted, type Sheet } from './sheet.js';
import { splitHintOf } from './split-hint.js';
import { Table } from './table.js';

/** Settles a sheet's columns, or refuses it. */
export function readingOf(sheet: Sheet, wanted: ReadOptions): Reading {
  const { header } = sheet;
  const columns = resolveColumns(header, wanted);
  const doubts = [
    sheet.isDoubtful && 'this line was taken for the header, and the rows above it were passed over.',
    askedFor(wanted).idColumn === undefined && doubtAbout(columns.idColumn, sheet),
    !wanted.mapping &&
      columns.map.length === 0 &&
      'no column fills a core field. Say which do with --map, such as --map title=Name.',
  ];

  return {
    options: { ...sheet.options, ...(!wanted.mapping && columns), split: wanted.split },
    async *entries(): AsyncGenerator<Entry> {
      const hint = wanted.split || wanted.mapping ? undefined : splitHintOf(sheet, columns);
      yield { choice: [choiceOf(sheet, columns, wanted), hint ?? []].flat().join(' ') };
      for (const warning of sheet.warnings) yield { warning };
      for (const warning of doubts) if (warning) yield { line: header.line, warning };
      const table = new Table(header, columns, wanted);
      for await (const row of sheet.rows()) {
        const entry = table.entryOf(row);
        if (entry) yield entry;
      }
    },
  };
}

function choiceOf({ description, header }: Sheet, { idColumn, map }: Columns, wanted: ReadOptions): string {
  const asked = askedFor(wanted);
  const columnsOf = (field: string): string[] => map.filter((rule) => rule.field === field).map(({ column }) => column);
  const fields = asked.map ? [] : [...new Set(map.map(({ field }) => field))];
  const workedOut = [
    ...(asked.idColumn === undefined ? [`the ID from ${quoted([idColumn])}`] : []),
    ...fields.map((field) => `${field} from ${quoted(columnsOf(field), 5)}`),
  ];
  const layout = `read as ${description}, with the header on line ${header.line}.`;
  return workedOut.length === 0 ? layout : `${layout} Took ${workedOut.join('; ')}.`;
}
