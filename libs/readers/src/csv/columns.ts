import { CORE_FIELDS, toStorable } from '#libs/vault';
import type { ReadOptions } from '../reader.js';
import type { Row } from './rows.js';

export type Columns = Pick<ReadOptions, 'idColumn' | 'map'>;

const USUAL_ID_COLUMNS = ['localId', 'local_id', 'id', 'identifier'];

/** A column without a heading is named by its place. */
export function namesOf(headings: readonly string[]): string[] {
  return headings.map(
    (heading, index) => toStorable(heading).replaceAll('\uFFFD', ' ').normalize('NFC').trim() || `column ${index + 1}`,
  );
}

/** An exact match comes first. Failing that, case and spacing make no difference. */
function find(names: readonly string[], wanted: string): string | undefined {
  const plain = (name: string): string => name.normalize('NFC').toLowerCase().replace(/\s+/g, ' ').trim();
  return names.find((name) => name === wanted) ?? names.find((name) => plain(name) === plain(wanted));
}

function findIdColumn(names: readonly string[], { idColumn }: Columns): string | undefined {
  return (idColumn === undefined ? USUAL_ID_COLUMNS : [idColumn]).map((name) => find(names, name)).find(Boolean);
}

export function isHeader({ cells }: Row, wanted: Columns): boolean {
  const names = namesOf(cells);
  return !!findIdColumn(names, wanted) && (wanted.map ?? []).every(({ column }) => find(names, column));
}

/** The wanted columns as the header spells them. With no map, a column that is named like a core field fills it. */
export function resolveColumns(names: readonly string[], wanted: Columns): Required<Columns> {
  const usual = CORE_FIELDS.flatMap((field) =>
    [field, `dc.${field}`, `dc:${field}`].map((column) => ({ field, column })),
  );
  const map = (wanted.map?.length ? wanted.map : usual).flatMap(({ field, column }) => {
    const name = find(names, column);
    return name ? [{ field, column: name }] : [];
  });
  return { idColumn: findIdColumn(names, wanted) ?? '', map };
}

export function missingColumns(names: readonly string[], wanted: Columns): string {
  const quoted = (some: readonly string[]): string => some.map((name) => `"${name.slice(0, 60)}"`).join(', ');
  const present = `Its columns are ${quoted(names.slice(0, 50))}${names.length > 50 ? ' and more' : ''}.`;
  if (wanted.idColumn === undefined && !findIdColumn(names, wanted)) {
    return `no column is plainly the ID. Choose one with --id-column. ${present}`;
  }
  const asked = [wanted.idColumn ?? [], (wanted.map ?? []).map(({ column }) => column)].flat();
  return `there is no column ${quoted([...new Set(asked)].filter((name) => !find(names, name)))}. ${present}`;
}
