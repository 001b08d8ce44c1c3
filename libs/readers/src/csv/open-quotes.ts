import { headedWidthOf, type Row } from '../table/sheet.js';

export interface CsvRow extends Row {
  /** Only the last can. */
  readonly lacksLineEnd?: boolean;
  /** Then this is only the row's first line, and the next row is the next line. */
  readonly leavesQuoteOpen?: boolean;
}

const NEVER_CLOSED = 'a cell opens with a quotation mark that is never closed.';
const ADVICE = 'Close it, and write one within a cell twice.';

/**
 * Keeps the harm of an open quotation mark to its own row. The lines that follow may be the rest of its cell, so they
 * go with it until one has as many cells as the header.
 */
export class OpenQuotes {
  private open?: { readonly line: number; last: CsvRow };

  /** Without a header, any line may be a row. */
  constructor(private readonly header?: Row) {}

  isolate(rows: readonly CsvRow[]): CsvRow[] {
    const isolated: CsvRow[] = [];
    for (const row of rows) {
      if (this.open && !row.leavesQuoteOpen && !this.isWhole(row)) {
        this.open.last = row;
        continue;
      }
      if (this.open) isolated.push(...this.close(`${ADVICE} Reading goes on at line ${row.line}.`));
      if (row.leavesQuoteOpen) this.open = { line: row.line, last: row };
      else isolated.push(row);
    }
    return isolated;
  }

  end(): CsvRow[] {
    const isCutOff = this.open?.last.lacksLineEnd;
    return this.close(
      isCutOff
        ? 'The file ends within that cell, so it seems to be truncated. Export or copy it again.'
        : `No whole row follows, so the file may be truncated. If it is not: ${ADVICE.toLowerCase()}`,
    );
  }

  private isWhole({ cells }: Row): boolean {
    return !this.header || (cells.length >= headedWidthOf(this.header) && cells.length <= this.header.cells.length);
  }

  private close(advice: string): CsvRow[] {
    const { open } = this;
    this.open = undefined;
    return open ? [{ line: open.line, cells: [], fault: `${NEVER_CLOSED} ${advice}` }] : [];
  }
}
