import type { Row } from '../table/sheet.js';

const DOUBT =
  'a cell has quotation marks both around and within it, and keeps them all. If the outer ones only quote it, write the inner ones twice.';

/**
 * The parser leaves the outer quotation marks on a cell whose inner ones are not doubled. If the inner ones are odd in
 * number, as in `"Pipe 12" long"`, the outer ones only quote it. Otherwise they may belong to it, as in `"A" and "B"`.
 *
 * @param written the row's line in the file
 */
export function unwrapped(cells: readonly string[], written: string): Pick<Row, 'cells' | 'warnings'> {
  const isWrapped = (cell: string): boolean =>
    cell.startsWith('"') &&
    cell.endsWith('"') &&
    cell.slice(1, -1).includes('"') &&
    !written.includes(`"${cell.replaceAll('"', '""')}"`);
  if (!cells.some(isWrapped)) return { cells };
  const isOdd = (cell: string): boolean => cell.split('"').length % 2 === 0;
  return {
    cells: cells.map((cell) => (isWrapped(cell) && isOdd(cell) ? cell.slice(1, -1) : cell)),
    warnings: cells.some((cell) => isWrapped(cell) && !isOdd(cell)) ? [DOUBT] : [],
  };
}
