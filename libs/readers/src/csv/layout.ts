import { UnreadableFile } from '../reader.js';
import type { Columns } from '../table/columns.js';
import { headerAmong, layoutsOf, likeliestAmong } from '../table/header.js';
import { type Layout, type Row, SAMPLED_ROWS } from '../table/sheet.js';
import { type Dialect, rowsOf } from './rows.js';

export interface CsvLayout extends Layout {
  readonly dialect: Dialect;
}

export const SEPARATORS: Readonly<Record<string, string>> = {
  ',': 'commas',
  ';': 'semicolons',
  '\t': 'tabs',
  '|': 'bars',
};
const SAMPLE_LENGTH = 200_000;

/** The separator is the one under which the header is found, or has the most cells. */
export async function findLayout(text: AsyncIterable<string>, asked: Partial<Columns>): Promise<CsvLayout> {
  let sample = '';
  for await (const chunk of text) if ((sample += chunk).length > SAMPLE_LENGTH) break;
  sample = sample.slice(0, SAMPLE_LENGTH);
  if (sample.trim() === '') throw new UnreadableFile('the file is empty.');

  const layouts: CsvLayout[] = [];
  for (const delimiter of Object.keys(SEPARATORS)) layouts.push(...(await layoutsUnder(delimiter, sample)));
  const found = headerAmong(layouts, asked);
  if (found) return found;

  if (/^\s*[<{[]/.test(sample)) throw new UnreadableFile('this looks like XML or JSON, and not like a table.');
  const likeliest = likeliestAmong(layouts, asked);
  if (likeliest) return likeliest;
  throw new UnreadableFile('it has no header: its first row is too long, or leaves a quotation mark open.');
}

async function layoutsUnder(delimiter: string, sample: string): Promise<CsvLayout[]> {
  const under = async (dialect: Dialect): Promise<CsvLayout[]> =>
    layoutsOf(await firstRows(sample, dialect)).map((layout) => ({ ...layout, dialect }));
  const [plain, spaced] = [await under({ delimiter }), await under({ delimiter, ltrim: true })];
  return plain.flatMap((layout) => {
    const { cells, line } = layout.header;
    const spaceFollowsSeparator = cells.length > 1 && cells.slice(1).every((cell) => cell.startsWith(' '));
    return spaceFollowsSeparator ? spaced.filter(({ header }) => header.line === line) : layout;
  });
}

async function firstRows(sample: string, dialect: Dialect): Promise<Row[]> {
  const first: Row[] = [];
  for await (const rows of rowsOf([sample], dialect)) {
    for (const row of rows) {
      const isCutBySampling = row.lacksLineEnd && sample.length === SAMPLE_LENGTH;
      if (isCutBySampling || first.push(row) === SAMPLED_ROWS) return first;
    }
  }
  return first;
}
