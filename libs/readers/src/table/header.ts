import { fieldNamedBy, idColumnAmong, idColumnsAmong } from './column-names.js';
import { type Columns, findColumn, namesIn, namesOf } from './columns.js';
import { isBlank, isEmpty, type Layout, type Row } from './sheet.js';

const MOST_ROWS_ABOVE_HEADER = 30;

export const widthOf = ({ cells }: Row): number => cells.filter((cell) => !isBlank(cell)).length;

/** Each of the first rows, as if it were the header. */
export function layoutsOf(firstRows: readonly Row[]): Layout[] {
  const rows = firstRows.filter((row) => !isEmpty(row) && !row.fault);
  return rows.slice(0, MOST_ROWS_ABOVE_HEADER + 1).map((header, index) => ({
    header,
    isDoubtful: rows.slice(0, index).some((above) => widthOf(above) >= widthOf(header)),
    sample: rows.slice(index + 1),
  }));
}

/** How many of a row's cells are usual names of columns, or names that were asked for. */
export function knownNamesIn(row: Row, asked: Partial<Columns>): number {
  const names = namesOf(row).filter((name) => name.length < 100);
  const wanted = namesIn(asked).flatMap((name) => findColumn(names, name) ?? []);
  return new Set([...wanted, ...idColumnsAmong(names), ...names.filter(fieldNamedBy)]).size;
}

/** The first row that has an ID column and every column that was asked for. */
export function headerAmong<Each extends Layout>(layouts: readonly Each[], asked: Partial<Columns>): Each | undefined {
  const complete = layouts
    .filter(({ header }) => hasColumns(header, asked))
    .sort((a, b) => a.header.line - b.header.line || widthOf(b.header) - widthOf(a.header));
  // One name alone vouches for little: "id" is also a language, and "Sygnatura:" may label a note above the table.
  return (
    complete.find(({ header }) => knownNamesIn(header, asked) > 1) ??
    complete.find(({ isDoubtful }) => !isDoubtful || asked.idColumn !== undefined)
  );
}

function hasColumns(row: Row, asked: Partial<Columns>): boolean {
  const names = namesOf(row);
  const hasId = asked.idColumn !== undefined || idColumnAmong(names) !== undefined;
  return hasId && namesIn(asked).every((name) => findColumn(names, name));
}

/** Where no row has the columns, the one that looks most like a header. */
export function likeliestAmong<Each extends Layout>(
  layouts: readonly Each[],
  asked: Partial<Columns>,
): Each | undefined {
  const merits = layouts
    .filter(({ isDoubtful }) => !isDoubtful)
    .map((layout) => ({ layout, known: knownNamesIn(layout.header, asked), fit: fitOf(layout) }));
  return merits.sort(
    (a, b) => b.known - a.known || b.fit - a.fit || widthOf(b.layout.header) - widthOf(a.layout.header),
  )[0]?.layout;
}

/** Under the right separator and header, there are several columns and the rows are as long as the header. */
function fitOf({ header, sample }: Layout): number {
  const alike = sample.filter(({ cells }) => cells.length === header.cells.length).length;
  return widthOf(header) > 1 ? alike + 1 : 0;
}
