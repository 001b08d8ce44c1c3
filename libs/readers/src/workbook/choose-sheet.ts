import { UnreadableFile } from '../reader.js';
import { type Columns, namesIn } from '../table/columns.js';
import { headerAmong, knownNamesIn, layoutsOf, likeliestAmong, widthOf } from '../table/header.js';
import { type Layout, quoted } from '../table/sheet.js';
import type { Batch } from './messages.js';

export interface ChosenSheet extends Layout {
  readonly name: string;
  readonly warnings: readonly string[];
}

interface Candidate extends Layout {
  readonly name: string;
  readonly isHidden: boolean;
  readonly hasColumns: boolean;
}

/** @param sheets the first rows of each */
export function chooseSheet(
  sheets: readonly Batch[],
  wanted: string | undefined,
  asked: Partial<Columns>,
): ChosenSheet {
  if (wanted !== undefined) {
    const sheet = sheetCalled(wanted, sheets);
    const [candidate] = candidateIn(sheet, asked);
    if (!candidate) throw new UnreadableFile(`the sheet "${sheet.sheet}" is empty.`);
    return { ...candidate, warnings: [] };
  }

  const filled = sheets.flatMap((sheet) => candidateIn(sheet, asked));
  const chosen = firstTableAmong(
    filled.filter(({ isHidden }) => !isHidden),
    asked,
  );
  const others = filled.filter((candidate) => candidate !== chosen).map(({ name }) => name);
  if (!chosen && others.length === 0) throw new UnreadableFile('the workbook is empty.');
  if (!chosen) throw new UnreadableFile(`only hidden sheets hold data: ${quoted(others)}. Choose one with --sheet.`);
  const warning = `only the sheet "${chosen.name}" was read. There is also data in ${quoted(others)}. Choose a sheet with --sheet.`;
  return { ...chosen, warnings: others.length > 0 ? [warning] : [] };
}

/** A name comes before a number, since a sheet may be called "2" or "2024". */
function sheetCalled(wanted: string, sheets: readonly Batch[]): Batch {
  const plain = (name: string): string => name.normalize('NFC').trim().toLowerCase();
  const found =
    sheets.find(({ sheet }) => sheet === wanted) ??
    sheets.find(({ sheet }) => plain(sheet) === plain(wanted)) ??
    sheets[Number(wanted) - 1];
  if (found) return found;
  throw new UnreadableFile(
    `there is no sheet "${wanted}". Its sheets are ${quoted(sheets.map(({ sheet }) => sheet))}.`,
  );
}

function candidateIn({ sheet: name, isHidden, rows }: Batch, asked: Partial<Columns>): Candidate[] {
  const width = Math.max(0, ...rows.map(({ cells }) => cells.length));
  const padded = rows.map((row) => ({
    ...row,
    cells: Array.from({ length: width }, (_, index) => row.cells[index] ?? ''),
  }));
  const layouts = layoutsOf(padded);
  const found = headerAmong(layouts, asked);
  const layout = found ?? likeliestAmong(layouts, asked);
  if (!layout) return [];
  const header = rows.find(({ line }) => line === layout.header.line) ?? layout.header;
  return [{ ...layout, header, name, isHidden, hasColumns: !!found }];
}

/** A cover or a page of instructions may come first. A table that lacks only an ID column is not passed over for that. */
function firstTableAmong(candidates: readonly Candidate[], asked: Partial<Columns>): Candidate | undefined {
  const withRows = candidates.filter(({ sample }) => sample.length > 0);
  const isTable = ({ hasColumns, header }: Candidate): boolean =>
    hasColumns || (namesIn(asked).length === 0 && knownNamesIn(header, asked) > 1);
  return withRows.find(isTable) ?? withRows.find(({ header }) => widthOf(header) > 1) ?? candidates[0];
}
