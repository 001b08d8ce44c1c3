import { ENTITY_CLASSES, type EntityClass } from '#libs/vault';
import { type ReadOptions, UnreadableFile } from '../../reader.js';
import { keyOf, keysIn, splitOffLanguage } from '../column-names.js';
import { namesOf, resolveColumns } from '../columns.js';
import { quoted, type Row } from '../sheet.js';
import { ENTITY_FIELDS, type EntityField, SINGLE_FIELDS, USUAL_COLUMNS } from './fields.js';

export interface EntityColumn {
  readonly field: EntityField;
  readonly column: string;
}

export interface EntityColumns {
  readonly idColumn: string;
  readonly map: EntityColumn[];
  /** Of the rows that do not name their own. */
  readonly class?: EntityClass;
  /** The column that tells the class, if none was asked for. */
  readonly toldBy?: string;
}

const KEYS = new Map(ENTITY_FIELDS.map((field) => [field, keysIn(USUAL_COLUMNS[field])]));

/** The first sign that a table has counts. Bodies and places begin too, so the names of columns are looked at. */
const SIGNS: readonly [EntityClass, fields: readonly EntityField[], column?: RegExp][] = [
  ['person', ['surname', 'forename', 'gender', 'orcid', 'deathPlace']],
  ['person', ['born', 'died', 'birthPlace'], /birth|born|dob|death|died|smier|zgon|^(data|rok|miejsce)?(ur|zm)/],
  ['person', ['dates', 'name'], /life|zycia|nazwisko/],
  ['body', ['name'], /organi|instytuc/],
  ['place', ['latitude', 'longitude', 'geonames']],
  ['place', ['name'], /place|toponym|miejscow/],
  ['body', ['born', 'died', 'birthPlace'], /found|establ|dissol|zaloz|likwid/],
  ['concept', ['broader']],
  ['concept', ['name'], /term|label|concept|pojecie/],
];

/** A field or a column that `--map` names is left to it. The others are recognised by their names. */
export function resolveEntityColumns(header: Row, wanted: ReadOptions): EntityColumns {
  const names = namesOf(header);
  const refusal = (why: string): UnreadableFile => new UnreadableFile(why, header.line);
  const withColumns = (why: string): UnreadableFile => refusal(`${why} Its columns are ${quoted(names)}.`);
  if (wanted.mapping) throw refusal('a mapping describes objects, and --scheme asks for entities. Use --map instead.');
  const askedClass = ENTITY_CLASSES.find((each) => each === wanted.class?.toLowerCase());
  if (wanted.class !== undefined && !askedClass)
    throw refusal(`there is no class "${wanted.class}". The classes are ${quoted(ENTITY_CLASSES)}.`);

  const { idColumn, map: resolved } = resolveColumns(header, wanted);
  const asked = (wanted.map?.length ? resolved : []).map(({ field: name, column }) => {
    const field = ENTITY_FIELDS.find((each) => keyOf(each) === keyOf(name));
    if (!field) throw refusal(`an entity has no field "${name}". Its fields are ${quoted(ENTITY_FIELDS)}.`);
    return { field, column };
  });
  const free = [...new Set(names)].filter((name) => !asked.some(({ column }) => column === name));
  const open = ENTITY_FIELDS.filter(
    (field) => !asked.some((rule) => rule.field === field) && !(field === 'class' && askedClass),
  );
  const map = [...asked, ...open.flatMap((field) => usualColumnsOf(field, free))];
  if (!map.some(({ field }) => field === 'name' || field === 'surname'))
    throw withColumns('no column is plainly the name. Choose one with --map name=COLUMN.');
  if (askedClass) return { idColumn, map, class: askedClass };

  const [sign] = SIGNS.flatMap(([entityClass, fields, pattern]) => {
    const telling = map.find(({ field, column }) => fields.includes(field) && (pattern?.test(keyOf(column)) ?? true));
    return telling ? { class: entityClass, toldBy: telling.column } : [];
  });
  if (!sign && !map.some(({ field }) => field === 'class'))
    throw withColumns(`no column tells what the rows are. Give --class, with one of ${quoted(ENTITY_CLASSES)}.`);
  return { idColumn, map, ...sign };
}

function usualColumnsOf(field: EntityField, names: readonly string[]): EntityColumn[] {
  const keys = KEYS.get(field) ?? [];
  const rankOf = (name: string): number =>
    Math.max(keys.indexOf(keyOf(name)), keys.indexOf(keyOf(splitOffLanguage(name).stem)));
  const found = names.filter((name) => rankOf(name) >= 0).sort((a, b) => rankOf(a) - rankOf(b));
  return found.slice(0, SINGLE_FIELDS.includes(field) ? 1 : undefined).map((column) => ({ field, column }));
}
