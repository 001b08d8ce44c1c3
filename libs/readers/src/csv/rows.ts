import { parse } from 'csv-parse/sync';
import { MIB } from '../limits.js';
import { UnreadableFile } from '../reader.js';
import { headedWidthOf, type Row } from '../table/sheet.js';
import { countLines } from '../text.js';
import { plainlyJoinsRows } from './joined-lines.js';
import { type CsvRow, OpenQuotes } from './open-quotes.js';
import { unwrapped } from './undoubled-quotes.js';

export interface Dialect {
  readonly delimiter: string;
  readonly ltrim?: boolean;
}

const OPENS_WITH_QUOTE = /^ *"/;
const LONGEST_ROW = 4 * MIB;
/** How much text is parsed at a time. What follows an open quotation mark is parsed anew, so one makes the stride short. */
const [SHORTEST_STRIDE, USUAL_STRIDE] = [128, 32_768];

/**
 * Every row, the empty ones too, a batch at a time. A quotation mark in the middle of a cell is taken as it stands, as
 * in `12" disc`.
 */
export async function* rowsOf(
  text: AsyncIterable<string> | Iterable<string>,
  dialect: Dialect,
  header?: Row,
): AsyncGenerator<CsvRow[]> {
  const [splitter, openQuotes] = [new RowSplitter(dialect, header), new OpenQuotes(header)];
  for await (const chunk of text) for (const rows of splitter.write(chunk)) yield openQuotes.isolate(rows);
  for (const rows of splitter.end()) yield openQuotes.isolate(rows);
  yield openQuotes.end();
}

class RowSplitter {
  /** From the start of a row. */
  private text = '';
  private line = 1;
  private stride = SHORTEST_STRIDE;

  constructor(
    private readonly dialect: Dialect,
    private readonly header?: Row,
  ) {}

  *write(chunk: string): Generator<CsvRow[]> {
    this.text += chunk;
    while (this.text.length > this.stride) yield this.step(this.text.lastIndexOf('\n', this.stride) + 1);
  }

  *end(): Generator<CsvRow[]> {
    while (this.text !== '')
      yield* this.text.length > this.stride ? this.write('') : [this.step(this.text.length, true)];
  }

  /** Takes the rows that are whole within so many characters. */
  private step(length: number, isLast = false): CsvRow[] {
    const rows: CsvRow[] = [];
    for (const cells of this.parsed(this.text.slice(0, length))) {
      const lines = cells.reduce((count, cell) => count + countLines(cell), 1);
      if (lines > 1 && this.swallowsRows(cells)) return [...rows, this.takeOpenLine()];
      const read = lines === 1 && cells.some((cell) => OPENS_WITH_QUOTE.test(cell)) ? this.reread(cells) : { cells };
      rows.push({ line: this.line, ...read, lacksLineEnd: !this.pass(lines) });
    }
    if (rows.length === 0 && (isLast || this.stride >= LONGEST_ROW)) return [this.takeOpenLine()];
    this.stride = rows.length === 0 ? this.stride * 2 : Math.min(this.stride * 2, USUAL_STRIDE);
    return rows;
  }

  private swallowsRows(cells: readonly string[]): boolean {
    return cells.some((cell) => hasRunAway(cell, this.text)) || plainlyJoinsRows(cells, this.dialect.delimiter);
  }

  /** A quotation mark after a space does quote its cell if the line then fits the header. */
  private reread(cells: readonly string[]): Pick<Row, 'cells' | 'warnings'> {
    const { header, text, dialect } = this;
    const [written = ''] = text.split('\n', 1);
    const [trimmed] = cells.some((cell) => /^ +"/.test(cell)) ? this.parsed(written, { ...dialect, ltrim: true }) : [];
    const fits = header && trimmed && trimmed.length >= headedWidthOf(header) && trimmed.length <= header.cells.length;
    return unwrapped(fits ? trimmed : cells, written);
  }

  /** With these options the only error is a quotation mark that is open at the end, and its row is left out. */
  private parsed(text: string, dialect: Dialect = this.dialect): string[][] {
    return parse(text, {
      ...dialect,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      skip_records_with_error: true,
    });
  }

  private takeOpenLine(): CsvRow {
    const { line, text } = this;
    const end = text.indexOf('\n');
    const first = end < 0 ? text : text.slice(0, end);
    if (first.length > LONGEST_ROW) throw new UnreadableFile(`the row is longer than ${LONGEST_ROW / MIB} MiB.`, line);
    this.stride = SHORTEST_STRIDE;
    return { line, cells: [], leavesQuoteOpen: first.trim() !== '', lacksLineEnd: !this.pass(1) };
  }

  /** Says whether the last of the lines had its line end. */
  private pass(lines: number): boolean {
    let end = 0;
    for (let passed = 0; passed < lines; passed++) end = this.text.indexOf('\n', end) + 1;
    this.text = end === 0 ? '' : this.text.slice(end);
    this.line += lines;
    return end > 0;
  }
}

/**
 * A quotation mark that is left open swallows the rows up to the next one, and the parser then puts it back at the
 * start of the cell. An honest cell that begins with one stands in the source properly quoted.
 */
function hasRunAway(cell: string, source: string): boolean {
  return cell.startsWith('"') && cell.includes('\n') && !source.includes(`"${cell.replaceAll('"', '""')}"`);
}
