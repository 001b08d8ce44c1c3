import type { ReadingOptions } from '#libs/vault';

export interface Row {
  /** Where the row begins. A quoted cell may run over several lines. */
  readonly line: number;
  readonly cells: readonly string[];
  /** Why its cells cannot be trusted. */
  readonly fault?: string;
  readonly warnings?: readonly string[];
}

/** How many of its first rows are looked at to find a table's header and to try its ID column. */
export const SAMPLED_ROWS = 250;

export interface Layout {
  readonly header: Row;
  /** Whether a row above the header is as wide, and so may be data or the true header rather than a title. */
  readonly isDoubtful: boolean;
  /** The first rows below the header. */
  readonly sample: readonly Row[];
}

/** A CSV file or one sheet of a workbook, with its header found. It holds nothing open. */
export interface Sheet extends Layout {
  readonly options: Pick<ReadingOptions, 'format' | 'encoding' | 'sheet'>;
  /** Goes on from "read as". */
  readonly description: string;
  readonly warnings: readonly string[];
  /** Those below the header. */
  rows(): AsyncIterable<Row>;
}

export const isBlank = (cell: string): boolean => cell.trim() === '';

export const isEmpty = ({ cells, fault, warnings }: Row): boolean =>
  !fault && !warnings?.length && cells.every(isBlank);

/** Without the headless columns that a spreadsheet leaves at the end. */
export const headedWidthOf = ({ cells }: Row): number => cells.findLastIndex((cell) => !isBlank(cell)) + 1;

/** For a message: the first of some names, each in quotation marks. */
export function quoted(names: readonly string[], most = 50): string {
  const shown = names.slice(0, most).map((name) => `"${name.slice(0, 60).replace(/\s+/g, ' ')}"`);
  return `${shown.join(', ')}${names.length > most ? ' and more' : ''}`;
}
