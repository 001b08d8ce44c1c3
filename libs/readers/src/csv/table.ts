import { type Core, isCoreField, normaliseLocalId, toStorable, whyNoLocalId, whyUnstorable } from '#libs/vault';
import type { Entry, Reading } from '../reader.js';
import { namesOf } from './columns.js';
import type { Dialect, Row } from './rows.js';
import { SUM_LABEL, suspicionsOf } from './suspicions.js';

/** Prose may hold any character, so these are never split. */
const PROSE_FIELDS = ['title', 'description'];
const REPLACEMENT_CHARACTER = '\uFFFD';

const isBlank = (cell: string): boolean => cell.trim() === '';

function whyDamaged(cell: string): string | undefined {
  return cell.includes(REPLACEMENT_CHARACTER) ? 'holds U+FFFD, the trace of a lost character' : whyUnstorable(cell);
}

/** Makes records of the rows under one header. */
export class Table {
  private readonly names: readonly string[];
  private readonly unsplit: ReadonlySet<string>;
  /** Without the headless columns that a spreadsheet leaves at the end. */
  private readonly width: number;

  constructor(
    header: Row,
    private readonly dialect: Dialect,
    private readonly options: Reading['options'] & Required<Pick<Reading['options'], 'idColumn' | 'map'>>,
  ) {
    this.names = namesOf(header.cells);
    this.width = header.cells.findLastIndex((cell) => !isBlank(cell)) + 1;
    const prose = options.map.filter(({ field }) => PROSE_FIELDS.includes(field));
    this.unsplit = new Set([options.idColumn, ...prose.map(({ column }) => column)]);
  }

  /** Nothing for an empty row. */
  entryOf({ line, cells }: Row): Entry | undefined {
    if (cells.every(isBlank)) return undefined;
    // Where files have been joined, a byte-order mark keeps the first heading from losing its quotation marks.
    const isHeading = (name: string, index: number): boolean =>
      [name, `"${name}"`].includes(cells[index]?.trim() ?? '');
    if (this.width > 1 && this.names.slice(0, this.width).every(isHeading)) {
      return { line, warning: 'the header is repeated here, and was passed over.' };
    }
    if (!cells.slice(this.names.length).every(isBlank)) {
      const advice = 'Put quotation marks around a cell that holds the separator.';
      return {
        line,
        rejection: `the row has ${cells.length} cells, and the header only ${this.names.length}. ${advice}`,
      };
    }

    const { idColumn } = this.options;
    const id = cells[this.names.indexOf(idColumn)] ?? '';
    const whyNot = whyDamaged(id) ?? whyNoLocalId(id);
    if (whyNot) {
      const advice = isBlank(id) ? 'Fill it in' : 'Correct it';
      return {
        line,
        rejection: `the ID column "${idColumn}" ${whyNot}. ${advice}, or choose another with --id-column.`,
      };
    }

    const { values, warnings } = this.valuesOf(cells);
    warnings.push(...suspicionsOf(cells, this.width, this.dialect.delimiter));
    const record = {
      localId: normaliseLocalId(id),
      core: this.coreOf(values),
      record: Object.fromEntries(values),
      kept: 'table',
      format: 'table',
    } as const;
    if (SUM_LABEL.test(record.localId)) {
      const doubt = `"${record.localId}" looks like a row of sums rather than an object.`;
      if (Object.keys(record.core).length === 0) return { line, rejection: `${doubt} Remove it.` };
      warnings.push(doubt);
    }
    return { line, record, warning: warnings.join(' Also, ') || undefined };
  }

  /** Columns that share a name give one list. */
  private valuesOf(cells: readonly string[]): { values: Map<string, string | string[]>; warnings: string[] } {
    const { split } = this.options;
    const values = new Map<string, string | string[]>();
    const warnings: string[] = [];
    this.names.forEach((name, index) => {
      let cell = cells[index] ?? '';
      const damage = whyDamaged(cell);
      if (damage) {
        warnings.push(`"${name}" ${damage}. A space stands in its place, and the original file keeps it.`);
        cell = toStorable(cell).replaceAll(REPLACEMENT_CHARACTER, ' ');
      }

      const isList = split && !this.unsplit.has(name) && cell.includes(split);
      const value = isList ? cell.split(split).flatMap((part) => part.trim() || []) : cell;
      if (isBlank(cell) || value.length === 0) return;
      const earlier = values.get(name);
      values.set(name, earlier === undefined ? value : [earlier, value].flat());
    });
    return { values, warnings };
  }

  private coreOf(values: ReadonlyMap<string, string | string[]>): Core {
    const core: Core = {};
    for (const { field, column } of this.options.map) {
      const texts = [values.get(column) ?? []].flat();
      if (isCoreField(field)) for (const text of texts) (core[field] ??= []).push({ value: text.trim() });
    }
    return core;
  }
}
