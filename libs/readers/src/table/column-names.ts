import { CORE_FIELDS, type CoreField } from '#libs/vault';
import {
  BARE_NUMBERS,
  FIELD_NAMES,
  ID_NAMES,
  LANGUAGE_SUFFIXES,
  LESSER_TITLES,
  PERSONAL_DETAILS,
} from './usual-names.js';

const VOCABULARY = /^(dc ?terms|dct|dc|dublin core|schema) /;
const UNIT = /[[(](w |in )?(mm|cm|m|in|inch|inches|g|kg)\.?[\])]\s*$|[\s_](w |in )?(mm|cm)\s*$/i;
const REPEAT_NUMBER = / ?\d{1,2}$/;

/** `dc.dateText` and `DC_DATE_TEXT` are both `dc date text`. */
function wordsOf(name: string): string {
  return name
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .replaceAll('ł', 'l')
    .replaceAll('ß', 'ss')
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();
}

export const keyOf = (name: string): string => wordsOf(name).replaceAll(' ', '');
export const keysIn = (list: string): string[] => list.split(',').map(keyOf);

const ID_KEYS = ID_NAMES.flatMap(keysIn);
const BARE_NUMBER_KEYS = keysIn(BARE_NUMBERS);
const LESSER_TITLE_KEYS = keysIn(LESSER_TITLES);
const PERSONAL_WORDS = keysIn(PERSONAL_DETAILS);
const GROUPS = CORE_FIELDS.flatMap((field) =>
  FIELD_NAMES[field].map((list, rank) => ({ field, rank, keys: keysIn(list) })),
).sort((a, b) => a.rank - b.rank);
const LANGUAGES = Object.entries(LANGUAGE_SUFFIXES).flatMap(([tag, list]) =>
  list.split(',').map((suffix) => ({ tag, suffix: ` ${suffix.trim()}` })),
);

export function splitOffLanguage(name: string): { stem: string; tag?: string } {
  const words = wordsOf(name).replace(REPEAT_NUMBER, '');
  const [language] = LANGUAGES.filter(({ suffix }) => words.endsWith(suffix)).sort(
    (a, b) => b.suffix.length - a.suffix.length,
  );
  return { stem: words.slice(0, words.length - (language?.suffix.length ?? 0)), tag: language?.tag };
}

/** The name as it stands, and without its unit, its number, its language and its vocabulary's prefix. */
function readingsOf(name: string): string[] {
  const stem = splitOffLanguage(name.replace(UNIT, '')).stem.replace(REPEAT_NUMBER, '');
  return [name, stem, stem.replace(VOCABULARY, '')].map(keyOf);
}

const isAmong = (keys: readonly string[], readings: readonly string[]): boolean =>
  keys.some((key) => readings.includes(key));

/** The core field that a column or a property of this name usually holds. */
export function fieldNamedBy(name: string): CoreField | undefined {
  const readings = readingsOf(name);
  return GROUPS.find(({ keys }) => isAmong(keys, readings))?.field;
}

/** The language that a name such as `title_en` or `dc.title[pl]` gives its values. */
export function languageNamedBy(name: string): string | undefined {
  return fieldNamedBy(name) && splitOffLanguage(name).tag;
}

/** Which columns fill which fields. Unlike `fieldNamedBy`, it takes `name` for the title only if there is no `title`. */
export function fieldsAmong(names: readonly string[]): { field: CoreField; column: string }[] {
  const columns = [...new Set(names)].map((column) => ({ column, readings: readingsOf(column) }));

  const groups = GROUPS.map(({ field, keys }) =>
    columns
      .filter(({ readings }) => isAmong(keys, readings))
      .sort((a, b) => Number(isAmong(LESSER_TITLE_KEYS, a.readings)) - Number(isAmong(LESSER_TITLE_KEYS, b.readings)))
      .map(({ column }) => ({ field, column })),
  );
  return CORE_FIELDS.flatMap((field) => groups.find(([first]) => first?.field === field) ?? []);
}

/**
 * Leaves out a bare `Name` that may be a person's: one next to a column of donors or addresses, or in a table that has
 * such a column and something else to take for the title.
 */
export function withoutPersonalNames(names: readonly string[]): string[] {
  const isPersonal = (name = ''): boolean =>
    wordsOf(name)
      .split(' ')
      .some((word) => PERSONAL_WORDS.includes(word));
  const isBare = (name: string): boolean => readingsOf(name).includes('name');
  const others = names.filter((name) => !isBare(name));
  if (names.some(isPersonal) && fieldsAmong(others).some(({ field }) => field === 'title')) return others;
  return names.filter((name, index) => !isBare(name) || ![names[index - 1], names[index + 1]].some(isPersonal));
}

/** The columns that may hold the ID, the best first. A key such as `photo_id` counts only in the first column. */
export function idColumnsAmong(names: readonly string[]): string[] {
  const keys = names.map(keyOf);
  const named = (wanted: readonly string[]): string[] => wanted.flatMap((key) => names[keys.indexOf(key)] ?? []);
  const leadingKey = names.slice(0, 1).filter((name) => /^id \S+$|^\S+ id$/.test(wordsOf(name)));
  return [...new Set([...named(ID_KEYS), ...leadingKey, ...named(BARE_NUMBER_KEYS)])];
}

/** Names alone decide, so two exports with the same columns have the same ID column. */
export function idColumnAmong(names: readonly string[]): string | undefined {
  return idColumnsAmong(names)[0];
}

export function mayCountRows(name: string): boolean {
  return BARE_NUMBER_KEYS.includes(keyOf(name));
}
