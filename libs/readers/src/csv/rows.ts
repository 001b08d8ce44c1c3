import { CsvError, parse } from 'csv-parse';
import { UnreadableFile } from '../reader.js';
import { countLines } from '../text.js';

export interface Row {
  /** Where the row begins. A quoted cell may run over several lines. */
  readonly line: number;
  readonly cells: readonly string[];
}

export interface Dialect {
  readonly delimiter: string;
  readonly ltrim?: boolean;
}

const LONGEST_ROW = 4 * 2 ** 20;
/** The parser reads a few characters past the end of a row before it gives the row. */
const LOOK_AHEAD = 16;
const NEVER_CLOSED =
  'a cell opens with a quotation mark that is never closed. Close it, and write one within a cell twice.';

/** Every row, the empty ones too. A quotation mark in the middle of a cell is taken as it stands, as in `12" disc`. */
export async function* rowsOf(text: AsyncIterable<string> | Iterable<string>, dialect: Dialect): AsyncGenerator<Row> {
  const parser = parse({
    ...dialect,
    record_delimiter: '\n',
    relax_column_count: true,
    relax_quotes: true,
    max_record_size: LONGEST_ROW,
  });
  const parsed: string[][] = [];
  parser.on('data', (cells: string[]) => parsed.push(cells));
  const ended = new Promise<unknown>((resolve) => parser.once('end', resolve).once('error', resolve));
  const feed = (chunk: string): Promise<unknown> =>
    new Promise((resolve) => parser.write(chunk, (error) => setImmediate(resolve, error)));

  let line = 1;
  let unfinished = '';
  function* numbered(): Generator<Row> {
    for (const cells of parsed.splice(0)) {
      if (cells.some((cell) => hasRunAway(cell, unfinished))) throw new UnreadableFile(NEVER_CLOSED, line);
      yield { line, cells };
      line += cells.reduce((lines, cell) => lines + countLines(cell), 1);
    }
  }

  for await (const chunk of text) {
    unfinished += chunk;
    if (await feed(chunk)) break;
    if (parsed.length === 0) continue;
    yield* numbered();
    unfinished = unfinished.slice(-chunk.length - LOOK_AHEAD);
  }
  parser.end();
  const error = await ended;
  yield* numbered();
  if (error) throw error instanceof CsvError ? new UnreadableFile(explain(error), line) : error;
}

/**
 * A quotation mark that is left open swallows the rows up to the next one, and the parser then puts it back at the
 * start of the cell. An honest cell that begins with one stands in the source properly quoted.
 */
function hasRunAway(cell: string, source: string): boolean {
  return cell.startsWith('"') && cell.includes('\n') && !source.includes(`"${cell.replaceAll('"', '""')}"`);
}

function explain({ code, message }: CsvError): string {
  if (code === 'CSV_QUOTE_NOT_CLOSED') return NEVER_CLOSED;
  return code === 'CSV_MAX_RECORD_SIZE' ? `the row is longer than 4 MiB, or ${NEVER_CLOSED}` : message;
}
