import { rowsJoinedIn } from './joined-lines.js';

/**
 * Signs that a row's cells are not where they were meant to be, though the row is lawful CSV.
 *
 * @param width how many columns have a heading, not counting empty ones at the end
 */
export function suspicionsOf(cells: readonly string[], width: number, separator: string): string[] {
  const suspicions: string[] = [];
  if (cells.length < width)
    suspicions.push(`the row has only ${cells.length} of ${width} cells; the rest count as empty.`);
  if (cells.slice(width).some((cell) => cell.trim() !== '')) {
    suspicions.push(
      'a cell stands beyond the last heading. If a separator in a cell has pushed it there, quote that cell.',
    );
  }
  if (cells.some((cell) => /^ +"[^"]*"?$/.test(cell))) {
    suspicions.push('a space stands before a quotation mark, which therefore quotes nothing. Remove the space.');
  }

  const lines = rowsJoinedIn(cells, separator)?.length;
  if (lines) {
    suspicions.push(`a quoted cell joins ${lines} lines that each look like a row. Is a quotation mark left open?`);
  }
  return suspicions;
}
