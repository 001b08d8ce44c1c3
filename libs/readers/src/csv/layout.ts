import { UnreadableFile } from '../reader.js';
import { type Columns, isHeader, missingColumns, namesOf } from './columns.js';
import { type Dialect, type Row, rowsOf } from './rows.js';

export interface Layout {
  readonly dialect: Dialect;
  readonly header: Row;
}

const SEPARATORS = [',', ';', '\t', '|'];
const SAMPLE_LENGTH = 200_000;
const MOST_ROWS_ABOVE_HEADER = 30;

/** The header is the first row that names the wanted columns, under the separator that gives it the most cells. */
export async function findLayout(text: AsyncIterable<string>, wanted: Columns): Promise<Layout> {
  let sample = '';
  for await (const chunk of text) if ((sample += chunk).length > SAMPLE_LENGTH) break;
  if (sample.trim() === '') throw new UnreadableFile('the file is empty.');

  const candidates: Layout[] = [];
  for (const delimiter of SEPARATORS) {
    for (const header of await firstRows(sample, { delimiter })) {
      const spaceFollowsSeparator =
        header.cells.length > 1 && header.cells.slice(1).every((cell) => cell.startsWith(' '));
      const dialect = { delimiter, ltrim: spaceFollowsSeparator };
      const trimmed = spaceFollowsSeparator
        ? (await firstRows(sample, dialect)).find(({ line }) => line === header.line)
        : header;
      if (trimmed) candidates.push({ dialect, header: trimmed });
    }
  }

  const headers = candidates.filter(({ header }) => isHeader(header, wanted));
  const firstOfEach = headers.filter(
    (layout) => layout === headers.find(({ dialect }) => dialect.delimiter === layout.dialect.delimiter),
  );
  const found = widest(firstOfEach);
  if (found) return found;

  if (/^\s*[<{[]/.test(sample)) throw new UnreadableFile('this looks like XML or JSON, and only CSV can be imported.');
  const named = candidates.filter(({ header }) => isHeader(header, { idColumn: wanted.idColumn }));
  const likeliest = widest(named) ?? widest(candidates);
  throw new UnreadableFile(missingColumns(namesOf(likeliest?.header.cells ?? []), wanted), likeliest?.header.line);
}

function widest(layouts: readonly Layout[]): Layout | undefined {
  const width = ({ header }: Layout): number => header.cells.filter((cell) => cell.trim() !== '').length;
  return layouts.toSorted((a, b) => width(b) - width(a))[0];
}

/** A sample may end in the middle of a cell, and a wrong separator may not parse at all. Neither is the file's fault. */
async function firstRows(sample: string, dialect: Dialect): Promise<Row[]> {
  const rows: Row[] = [];
  try {
    for await (const row of rowsOf([sample], dialect)) if (rows.push(row) > MOST_ROWS_ABOVE_HEADER) break;
  } catch (error) {
    if (!(error instanceof UnreadableFile)) throw error;
  }
  return rows;
}
