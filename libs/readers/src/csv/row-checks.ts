import { headedWidthOf, isBlank, isEmpty, type Row } from '../table/sheet.js';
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
    return { line, cells: cells.map(unguarded), warnings: suspicionsOf(cells, this.width, this.separator) };
  }

  private faultOf({ cells, lacksLineEnd }: CsvRow): string | undefined {
    const most = this.header.cells.length;
    if (!cells.slice(most).every(isBlank)) {
      return `the row has ${cells.length} cells, and the header only ${most}. Put quotation marks around a cell that holds the separator.`;
    }
    if (lacksLineEnd && this.rowsAreWhole && cells.length < this.width) {
      return `the file ends after ${cells.length} of this row's ${this.width} cells, so it seems to be truncated. Export or copy it again.`;
    }
    return undefined;
  }
}
