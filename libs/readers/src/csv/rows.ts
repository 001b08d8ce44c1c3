import { CsvError, type Options, parse } from 'csv-parse';
import { UnreadableFile } from '../reader.js';
import { countLines } from '../text.js';

export interface Row {
  /** Where the row begins. A quoted cell may run over several lines. */
  readonly line: number;
  readonly cells: readonly string[];
}

export type Dialect = Pick<Options, 'delimiter' | 'ltrim'>;

const LONGEST_ROW = 4 * 2 ** 20;

/** Every row, the empty ones too. A quotation mark in the middle of a cell is taken as it stands, as in `12" disc`. */
export async function* rowsOf(text: AsyncIterable<string> | Iterable<string>, dialect: Dialect): AsyncGenerator<Row> {
  const parser = parse({
    ...dialect,
    record_delimiter: '\n',
    relax_column_count: true,
    relax_quotes: true,
    max_record_size: LONGEST_ROW,
  });
  const rows: Row[] = [];
  let line = 1;
  parser.on('data', (cells: string[]) => {
    rows.push({ line, cells });
    line += cells.reduce((lines, cell) => lines + countLines(cell), 1);
  });
  const ended = new Promise<unknown>((resolve) => parser.once('end', resolve).once('error', resolve));
  const feed = (chunk: string): Promise<unknown> =>
    new Promise((resolve) => parser.write(chunk, (error) => setImmediate(resolve, error)));

  for await (const chunk of text) {
    if (await feed(chunk)) break;
    yield* rows.splice(0);
  }
  parser.end();
  const error = await ended;
  yield* rows;
  if (error) throw error instanceof CsvError ? new UnreadableFile(explain(error), line) : error;
}

function explain({ code, message }: CsvError): string {
  const advice = 'Close it, and write a quotation mark within a cell twice.';
  if (code === 'CSV_QUOTE_NOT_CLOSED') return `a cell opens with a quotation mark that is never closed. ${advice}`;
  if (code === 'CSV_MAX_RECORD_SIZE')
    return `the row is longer than 4 MiB, or a quotation mark is left open. ${advice}`;
  return message;
}
