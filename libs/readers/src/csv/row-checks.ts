import { headedWidthOf, isBlank, isEmpty, type Row } from '../table/sheet.js';
import { rowsJoinedIn } from './joined-lines.js';
import type { CsvRow } from './open-quotes.js';
import { suspicionsOf } from './suspicions.js';

/** How exports keep a spreadsheet from dropping leading zeros. */
const GUARDED_TEXT = /^="([^"]*)"$/;

const unguarded = (cell: string): string => (cell.startsWith('="') ? cell.replace(GUARDED_TEXT, '$1') : cell);

/** Measures one row after another against the header. */
export class RowChecks {
  private readonly width: number;
  /** Nothing before the first row. Some programs leave out the empty cells at the end of a row. */
  private rowsAreWhole?: boolean;

  constructor(
    private readonly header: Row,
    private readonly separator: string,
  ) {
    this.width = headedWidthOf(header);
  }

  checked(row: CsvRow): Row {
    if (row.fault || isEmpty(row)) return row;
    const { line, cells } = row;
    const fault = this.faultOf(row);
    this.rowsAreWhole = (this.rowsAreWhole ?? true) && cells.length >= this.width;
    if (fault) return { line, cells, fault };
    const warnings = [...(row.warnings ?? []), ...suspicionsOf(cells, this.width, this.separator)];
    return { line, cells: cells.map(unguarded), warnings };
  }

  private faultOf({ cells, lacksLineEnd }: CsvRow): string | undefined {
    const most = this.header.cells.length;
    if (!cells.slice(most).every(isBlank)) {
      return `the row has ${cells.length} cells, and the header only ${most}. Put quotation marks around a cell that holds the separator.`;
    }
    if (lacksLineEnd && this.rowsAreWhole && cells.length < this.width) {
      return `the file ends after ${cells.length} of this row's ${this.width} cells, so it seems to be truncated. Export or copy it again.`;
    }
    // With only two columns, any text that has one separator in its second line would look like rows.
    const joined = cells.length > 2 ? rowsJoinedIn(cells, this.separator) : undefined;
    if (joined) {
      return `a quoted cell joins ${joined.length} lines that each look like a row. Close the quotation mark that is left open, or, if they are one cell, write it on one line.`;
    }
    return undefined;
  }
}
