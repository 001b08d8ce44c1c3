import { normaliseLocalId, whyNoLocalId } from '#libs/vault';
import type { Entry, ReadOptions } from '../reader.js';
import { whyDamaged } from '../vetting.js';
import { type Columns, namesOf } from './columns.js';
import { hasValue } from './missing-values.js';
import { PublicationMarks } from './publication-marks.js';
import { RowValues, type Values } from './row-values.js';
import { headedWidthOf, isBlank, isEmpty, type Row } from './sheet.js';

const SUM_LABEL = /^(totals?|grand total|sum|suma|razem|ogółem):?$/i;
const ROUNDED_NUMBER = /^\d[.,]\d+E\+\d\d$/;

/** What a row with a sound ID describes. */
export type EntryOfRow = (localId: string, values: Values) => Entry;

/** Makes entries of the rows under one header. */
export class Table {
  private readonly headings: readonly string[];
  private readonly idIndex: number;
  private readonly values: RowValues;
  private readonly marks: PublicationMarks;

  constructor(
    header: Row,
    private readonly columns: Columns,
    private readonly options: ReadOptions,
    private readonly describe: EntryOfRow,
  ) {
    const names = namesOf(header);
    this.headings = header.cells.slice(0, headedWidthOf(header)).map((heading) => heading.trim());
    this.idIndex = names.indexOf(columns.idColumn);
    this.values = new RowValues(names, columns, options.split);
    this.marks = new PublicationMarks(names);
  }

  /** Nothing for an empty row. */
  entryOf(row: Row): Entry | undefined {
    const { line, cells, fault } = row;
    if (isEmpty(row)) return undefined;
    if (this.repeatsHeader(cells)) return { line, warning: 'the header is repeated here, and was passed over.' };
    const id = cells[this.idIndex] ?? '';
    const rejection = fault ?? this.whyNoId(id);
    if (rejection) return { line, rejection, ...(row.warnings?.length && { warning: row.warnings.join(' Also, ') }) };

    const localId = normaliseLocalId(id);
    const { values, warnings } = this.values.of(cells);
    const entry = this.describe(localId, values);
    if (entry.warning) warnings.push(entry.warning);
    if (SUM_LABEL.test(localId)) {
      const doubt = `"${localId}" looks like a row of sums rather than an object.`;
      const isDescribed = this.columns.map.some(({ column }) => column !== this.columns.idColumn && values.has(column));
      if (!isDescribed) return { line, rejection: `${doubt} Remove it.` };
      warnings.push(doubt);
    } else if (values.size === 1 && this.headings.length > 2 && /\s/.test(localId)) {
      warnings.push('the row holds nothing but its ID. If it is a note or a heading, remove it.');
    }
    if (ROUNDED_NUMBER.test(localId))
      warnings.push(`the ID ${localId} looks like a number that a spreadsheet has rounded.`);
    if (row.warnings) warnings.push(...row.warnings);
    warnings.push(...this.marks.warningsOf(cells));

    return { line, ...entry, warning: warnings.join(' Also, ') || undefined };
  }

  /** Where files have been joined, a byte-order mark keeps the first heading from losing its quotation marks. */
  private repeatsHeader(cells: readonly string[]): boolean {
    const isHeading = (heading: string, index: number): boolean =>
      [heading, `"${heading}"`].includes(cells[index]?.trim() ?? '');
    return this.headings.length > 1 && this.headings.every(isHeading);
  }

  private whyNoId(id: string): string | undefined {
    const isMark = !hasValue(id) && !isBlank(id);
    const whyNot = isMark ? `holds ${id.trim()}, which is no value` : (whyDamaged(id) ?? whyNoLocalId(id));
    if (!whyNot) return undefined;
    const remedy = hasValue(id) ? 'Correct it' : 'Fill it in';
    const where = this.options.mapping ? 'in the mapping' : 'with --id-column';
    return `the ID column "${this.columns.idColumn}" ${whyNot}. ${remedy}, or choose another ${where}.`;
  }
}
