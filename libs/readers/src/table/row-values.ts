import { mended, whyDamaged } from '../vetting.js';
import { type Columns, placeNameOf } from './columns.js';
import { marksError, marksMissingValue } from './missing-values.js';
import { isBlank } from './sheet.js';

export type Values = Map<string, string | string[]>;

/** Prose may hold any character, so these are never split. */
const PROSE_FIELDS = ['title', 'description'];

export function unsplitAmong({ idColumn, map = [] }: Partial<Columns>): ReadonlySet<string | undefined> {
  const prose = map.filter(({ field }) => PROSE_FIELDS.includes(field));
  return new Set([idColumn, ...prose.map(({ column }) => column)]);
}

/** Gives the cells of one row after another by the names of their columns. */
export class RowValues {
  private readonly unsplit: ReadonlySet<string | undefined>;
  private hasMetMissingValue = false;

  constructor(
    private readonly names: readonly string[],
    columns: Partial<Columns>,
    private readonly split: string | undefined,
  ) {
    this.unsplit = unsplitAmong(columns);
  }

  /** Columns that share a name give one list. */
  of(cells: readonly string[]): { values: Values; warnings: string[] } {
    const { split } = this;
    const values: Values = new Map();
    const warnings: string[] = [];
    cells.forEach((written, index) => {
      if (written === '') return;
      const name = this.names[index] ?? placeNameOf(index);
      const cell = this.textOf(written, name, warnings);
      const isList = split && !this.unsplit.has(name) && cell.includes(split);
      const value = isList ? cell.split(split).flatMap((part) => part.trim() || []) : cell;
      if (isBlank(cell) || value.length === 0) return;
      const earlier = values.get(name);
      values.set(name, earlier === undefined ? value : [earlier, value].flat());
    });
    return { values, warnings };
  }

  private textOf(cell: string, name: string, warnings: string[]): string {
    if (marksMissingValue(cell)) {
      if (!this.hasMetMissingValue) {
        warnings.push(`"${name}" holds ${cell.trim()}. Here and below, such a mark counts as an empty cell.`);
      }
      this.hasMetMissingValue = true;
      return '';
    }
    if (marksError(cell)) {
      warnings.push(`"${name}" holds the spreadsheet error ${cell.trim()}, and counts as empty.`);
      return '';
    }
    const damage = whyDamaged(cell);
    if (!damage) return cell;
    warnings.push(`"${name}" ${damage}. A space stands in its place, and the original file keeps it.`);
    return mended(cell);
  }
}
