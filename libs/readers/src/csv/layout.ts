import { UnreadableFile } from '../reader.js';
import { type Columns, isHeader, missingColumns, namesOf } from './columns.js';
import { type Dialect, type Row, rowsOf } from './rows.js';

export interface Layout {
  readonly dialect: Dialect;
  readonly header: Row;
  /** Whether a row above the header is as wide, and so may be data or the true header rather than a title. */
  readonly isDoubtful: boolean;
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
  for (const delimiter of SEPARATORS) candidates.push(...(await candidatesIn(sample, delimiter)));

  // "id" is also a language and a state, so a column that nobody has asked for does not vouch for a doubtful row.
  const headers = candidates.filter(
    ({ header, isDoubtful }) => isHeader(header, wanted) && (!isDoubtful || wanted.idColumn),
  );
  const firstLine = Math.min(...headers.map(({ header }) => header.line));
  const found = widest(headers.filter(({ header }) => header.line === firstLine));
  if (found) return found;

  if (/^\s*[<{[]/.test(sample)) throw new UnreadableFile('this looks like XML or JSON, and only CSV can be imported.');
  const likely = candidates.filter(({ isDoubtful }) => !isDoubtful);
  const likeliest =
    widest(likely.filter(({ header }) => isHeader(header, { idColumn: wanted.idColumn }))) ?? widest(likely);
  throw new UnreadableFile(missingColumns(namesOf(likeliest?.header.cells ?? []), wanted), likeliest?.header.line);
}

async function candidatesIn(sample: string, delimiter: string): Promise<Layout[]> {
  const rows = await firstRows(sample, { delimiter });
  const candidates: Layout[] = [];
  for (const [index, row] of rows.entries()) {
    const spaceFollowsSeparator = row.cells.length > 1 && row.cells.slice(1).every((cell) => cell.startsWith(' '));
    const dialect = { delimiter, ltrim: spaceFollowsSeparator };
    const header = spaceFollowsSeparator
      ? (await firstRows(sample, dialect)).find(({ line }) => line === row.line)
      : row;
    const isDoubtful = rows.slice(0, index).some((above) => widthOf(above) >= widthOf(row));
    if (header) candidates.push({ dialect, header, isDoubtful });
  }
  return candidates;
}

const widthOf = ({ cells }: Row): number => cells.filter((cell) => cell.trim() !== '').length;

function widest(layouts: readonly Layout[]): Layout | undefined {
  return layouts.toSorted((a, b) => widthOf(b.header) - widthOf(a.header))[0];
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
