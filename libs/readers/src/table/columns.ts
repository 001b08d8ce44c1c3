import type { ReadingOptions } from '#libs/vault';
import { type ReadOptions, UnreadableFile } from '../reader.js';
import { mended } from '../vetting.js';
import { fieldsAmong, idColumnAmong, withoutPersonalNames } from './column-names.js';
import { quoted, type Row } from './sheet.js';

export type Columns = Required<Pick<ReadingOptions, 'idColumn' | 'map'>>;

export const placeNameOf = (index: number): string => `column ${index + 1}`;

/** A column without a heading is named by its place. */
export function namesOf({ cells }: Row): string[] {
  return cells.map((heading, index) => mended(heading).normalize('NFC').trim() || placeNameOf(index));
}

/** An exact match comes first. Failing that, case and spacing make no difference. */
export function findColumn(names: readonly string[], wanted: string): string | undefined {
  const plain = (name: string): string => name.normalize('NFC').toLowerCase().replace(/\s+/g, ' ').trim();
  return names.find((name) => name === wanted) ?? names.find((name) => plain(name) === plain(wanted));
}

/** The columns that the options name. A mapping takes the place of `idColumn` and `map`. */
export function askedFor({ mapping, idColumn, map }: ReadOptions): Partial<Columns> {
  if (!mapping) return { idColumn, map: map?.length ? map : undefined };
  if (mapping.kind !== 'table') {
    throw new UnreadableFile(
      `this is a table, and the mapping is for ${mapping.kind.toUpperCase()}. Use a mapping of the kind "table".`,
    );
  }
  const rules = mapping.fields.flatMap(({ field, from }) => (from === undefined ? [] : { field, column: from }));
  return { idColumn: mapping.id, map: rules };
}

export function namesIn({ idColumn, map = [] }: Partial<Columns>): string[] {
  return [...new Set([idColumn ?? [], map.map(({ column }) => column)].flat())];
}

/** The wanted columns as the header spells them. What was not asked for is recognised by its name. */
export function resolveColumns(header: Row, wanted: ReadOptions): Columns {
  const [names, asked] = [namesOf(header), askedFor(wanted)];
  const refusal = (why: string): UnreadableFile =>
    new UnreadableFile(`${why} Its columns are ${quoted(names)}.`, header.line);

  const missing = namesIn(asked).filter((name) => !findColumn(names, name));
  if (missing.length > 0) {
    throw refusal(`there is no column ${quoted(missing)}${wanted.mapping ? ', which the mapping names' : ''}.`);
  }
  const idColumn = asked.idColumn === undefined ? idColumnAmong(names) : findColumn(names, asked.idColumn);
  if (idColumn === undefined) throw refusal('no column is plainly the ID. Choose one with --id-column.');

  const map = asked.map?.map(({ field, column }) => ({ field, column: findColumn(names, column) ?? column }));
  return { idColumn, map: map ?? fieldsAmong(withoutPersonalNames(names)) };
}
