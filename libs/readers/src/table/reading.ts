import type { Entry, Reading, ReadOptions } from '../reader.js';
import { doubtsAbout, tookFrom } from './choices.js';
import { askedFor, type Columns, resolveColumns } from './columns.js';
import { entityReadingOf } from './entities/reading.js';
import { recordOfRowUnder } from './row-record.js';
import type { Sheet } from './sheet.js';
import { splitHintOf } from './split-hint.js';
import { Table } from './table.js';

/** Settles a sheet's columns, or refuses it. */
export function readingOf(sheet: Sheet, wanted: ReadOptions): Reading {
  if (wanted.scheme !== undefined) return entityReadingOf(sheet, wanted);
  const { header } = sheet;
  const columns = resolveColumns(header, wanted);
  const doubts = [
    ...doubtsAbout(sheet, columns.idColumn, wanted),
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
      const table = new Table(header, columns, wanted, recordOfRowUnder(header, columns, wanted));
      for await (const row of sheet.rows()) {
        const entry = table.entryOf(row);
        if (entry) yield entry;
      }
    },
  };
}

function choiceOf(sheet: Sheet, { idColumn, map }: Columns, wanted: ReadOptions): string {
  const asked = askedFor(wanted);
  return tookFrom(sheet, asked.idColumn === undefined ? idColumn : undefined, asked.map ? [] : map);
}
