import type { Entry, Reading, ReadOptions } from '../../reader.js';
import { doubtsAbout, tookFrom } from '../choices.js';
import { findColumn, namesOf } from '../columns.js';
import { headedWidthOf, quoted, type Sheet } from '../sheet.js';
import { splitHintOf } from '../split-hint.js';
import { Table } from '../table.js';
import { type EntityColumns, resolveEntityColumns } from './columns.js';
import { LIST_FIELDS } from './fields.js';
import { entityOfRowUnder } from './rows.js';

/** Settles the columns of a sheet whose rows are entities, or refuses it. */
export function entityReadingOf(sheet: Sheet, wanted: ReadOptions): Reading {
  const { header } = sheet;
  const columns = resolveEntityColumns(header, wanted);
  const { idColumn, map } = columns;
  const { scheme, split } = wanted;
  const doubts = doubtsAbout(sheet, idColumn, wanted);
  const entityOf = entityOfRowUnder(columns, split);

  return {
    options: { ...sheet.options, idColumn, map, split, scheme, class: columns.class },
    async *entries(): AsyncGenerator<Entry> {
      yield { choice: choiceOf(sheet, columns, wanted) };
      for (const warning of sheet.warnings) yield { warning };
      for (const warning of doubts) yield { line: header.line, warning };
      const table = new Table(header, { idColumn, map }, {}, entityOf);
      for await (const row of sheet.rows()) {
        const entry = table.entryOf(row);
        if (entry) yield entry;
      }
    },
  };
}

function choiceOf(
  sheet: Sheet,
  { idColumn, map, class: entityClass, toldBy }: EntityColumns,
  wanted: ReadOptions,
): string {
  const workedOut = map.filter(({ column }) => !wanted.map?.some((rule) => findColumn([column], rule.column)));
  const headed = namesOf(sheet.header).slice(0, headedWidthOf(sheet.header));
  const others = [...new Set(headed)].filter((name) => name !== idColumn && !map.some(({ column }) => column === name));
  const rows = map.some(({ field }) => field === 'class') ? 'Rows that name no class' : 'The rows';
  const lists = map.filter(({ field }) => LIST_FIELDS.includes(field));
  return [
    tookFrom(sheet, wanted.idColumn === undefined ? idColumn : undefined, workedOut),
    toldBy && `${rows} are of the class ${entityClass}, to judge by "${toldBy}". If not, give --class.`,
    others.length > 0 && `Kept as private notes: ${quoted(others)}.`,
    !wanted.split && splitHintOf(sheet, { idColumn, map: lists }),
  ]
    .filter(Boolean)
    .join(' ');
}
