import { firstBytes } from '../content.js';
import { openCsv } from '../csv/csv-reader.js';
import type { ReadOptions, Source } from '../reader.js';
import { kindOfWorkbook } from '../workbook/kinds.js';
import { openWorkbook } from '../workbook/workbook-reader.js';
import { namesOf } from './columns.js';
import { RowValues } from './row-values.js';
import { headedWidthOf } from './sheet.js';

export interface TableSample {
  readonly columns: string[];
  /** As they would be kept. */
  readonly rows: Record<string, string | string[]>[];
}

/** The first sound rows of a CSV file or a workbook, which need not have an ID column. */
export async function sampleTable(source: Source, options: ReadOptions, mostRows: number): Promise<TableSample> {
  const open = kindOfWorkbook(await firstBytes(source)) ? openWorkbook : openCsv;
  const sheet = await open(source, options);
  const names = namesOf(sheet.header);
  const rowValues = new RowValues(names, options, options.split);

  const rows: TableSample['rows'] = [];
  for await (const { cells, fault } of sheet.rows()) {
    if (rows.length >= mostRows) break;
    const { values } = rowValues.of(cells);
    if (!fault && values.size > 0) rows.push(Object.fromEntries(values));
  }
  const headed = names.slice(0, headedWidthOf(sheet.header));
  return { columns: [...new Set([...headed, ...rows.flatMap((row) => Object.keys(row))])], rows };
}
