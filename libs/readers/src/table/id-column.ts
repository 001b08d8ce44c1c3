import { UnreadableFile } from '../reader.js';
import { idColumnsAmong, mayCountRows } from './column-names.js';
import { namesOf } from './columns.js';
import { hasValue } from './missing-values.js';
import { type Layout, quoted } from './sheet.js';

/**
 * Tries an ID column that was chosen by its name on the first rows. Its values may get it refused or earn a warning,
 * but never get another column chosen: the next export would then double every object.
 */
export function doubtAbout(idColumn: string, { header, sample }: Layout): string | undefined {
  const names = namesOf(header);
  const valuesIn = (column: string): string[] =>
    sample.map(({ cells }) => cells[names.indexOf(column)]?.trim() ?? '').filter(hasValue);
  const distinctIn = (column: string): number => new Set(valuesIn(column)).size;
  const countsRows = (column: string): boolean =>
    mayCountRows(column) && valuesIn(column).every((value, index) => Number(value) === index + 1);
  const refusal = (why: string): UnreadableFile =>
    new UnreadableFile(
      `no column is plainly the ID: ${why} Choose one with --id-column. Its columns are ${quoted(names)}.`,
      header.line,
    );

  if (sample.length === 0) return undefined;
  if (countsRows(idColumn)) throw refusal(`"${idColumn}" seems only to count the rows.`);

  const distinct = distinctIn(idColumn);
  const better = idColumnsAmong(names).find(
    (column) => distinct < sample.length && distinctIn(column) === sample.length && !countsRows(column),
  );
  if (better === undefined) return undefined;
  const finding = `"${idColumn}" is empty or repeated in ${sample.length - distinct} of the first ${sample.length} rows, and "${better}" in none.`;
  if (distinct < sample.length / 2) throw refusal(finding);
  return `the ID column ${finding} To use that instead, undo this import and give --id-column.`;
}
