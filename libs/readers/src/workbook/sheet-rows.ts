import { type CellObject, utils, type WorkSheet } from '@e965/xlsx';
import { isEmpty } from '../table/sheet.js';
import { type Calendar, textOfCell } from './cell-text.js';
import type { SheetRow, Span } from './messages.js';

/** The rows that are not empty, each as far as its last value. */
export function* rowsIn(sheet: WorkSheet, calendar: Calendar): Generator<SheetRow> {
  const spans = spansByLine(sheet);
  const data = (sheet['!data'] ?? []) as (CellObject | undefined)[][];
  // A sheet may have a million rows between two that are filled, and its keys are only the filled ones.
  for (const index of Object.keys(data).map(Number)) {
    const line = index + 1;
    const texts: string[] = [];
    const warnings: string[] = [];
    data[index]?.forEach((cell, column) => {
      const text = cell ? textOfCell(cell, calendar) : '';
      if (text !== '') texts[column] = text;
      if (cell && lacksResult(cell)) {
        warnings.push(
          `the formula in ${utils.encode_col(column)}${line} has no stored result, and counts as empty. Open the workbook in a spreadsheet and save it again.`,
        );
      }
    });
    const row = { line, cells: Array.from(texts, (text) => text ?? ''), warnings, spans: spans.get(line) };
    if (!isEmpty(row)) yield row;
  }
}

const lacksResult = ({ f, t, v }: CellObject): boolean =>
  !!f && t !== 'e' && (t === 'z' || v === undefined || Number.isNaN(v));

function spansByLine(sheet: WorkSheet): Map<number, Span[]> {
  const spans = new Map<number, Span[]>();
  for (const { s: start, e: end } of sheet['!merges'] ?? []) {
    const line = start.r + 1;
    if (end.r > start.r) spans.set(line, [...(spans.get(line) ?? []), { column: start.c, lastLine: end.r + 1 }]);
  }
  return spans;
}
