import { isJsonObject, type Json, type JsonObject, pointerTo } from '#libs/vault';
import { type Found, plainTermOf } from '../mapping/apply.js';
import { isLabel, type Leaf } from '../mapping/usual-fields.js';

const INDEX = /^(0|[1-9]\d*)$/;
/** `id` is also the code of Indonesian, but far more often what it seems. */
const LANGUAGE_KEY = /^(?!id$)([a-z]{2}(-[A-Za-z0-9]{2,8})*|none|und)$/;

export function whyNoPointer(pointer: string): string | undefined {
  if (pointer !== '' && !pointer.startsWith('/'))
    return 'must be a JSON Pointer, which begins with "/", such as /title';
  return /~(?![01])/.test(pointer) ? 'must write "~" as "~0", and a "/" within a key as "~1"' : undefined;
}

export function stepsOf(pointer: string): string[] {
  return pointer
    .split('/')
    .slice(1)
    .map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));
}

/** `*` is every member. A key that meets a list is looked for in each of its items. */
function valuesAt(record: Json, steps: readonly string[]): Json[] {
  return steps.reduce((values, step) => values.flatMap((value) => stepInto(value, step)), [record]);
}

function stepInto(value: Json, step: string): Json[] {
  if (Array.isArray(value)) {
    if (step === '*') return value;
    return INDEX.test(step)
      ? value.slice(Number(step), Number(step) + 1)
      : value.flatMap((item) => stepInto(item, step));
  }
  if (!isJsonObject(value)) return [];
  if (step === '*') return Object.values(value);
  return Object.hasOwn(value, step) ? [value[step] ?? null] : [];
}

/** The pointer for a key or a pointer that the record has. An exact key comes first; then case makes no difference. */
export function pointerIn(record: JsonObject, name: string): string | undefined {
  if (name.startsWith('/') && valuesAt(record, stepsOf(name)).length > 0) return name;
  const isAlike = (key: string): boolean => plainTermOf(key) === plainTermOf(name);
  const key = Object.hasOwn(record, name) ? name : Object.keys(record).find(isAlike);
  return key === undefined ? undefined : pointerTo(key);
}

export function textsAt(record: Json, steps: readonly string[]): Found[] {
  return valuesAt(record, steps).flatMap((value) => textsOf(value));
}

function textsOf(value: Json | undefined, lang?: string): Found[] {
  if (value === null || value === undefined) return [];
  if (Array.isArray(value)) return value.flatMap((item) => textsOf(item, lang));
  if (typeof value !== 'object') return String(value).trim() === '' ? [] : [{ text: String(value), lang }];
  if (isByLanguage(value)) {
    return Object.entries(value).flatMap(([key, text]) => textsOf(text, /^(none|und)$/.test(key) ? undefined : key));
  }
  const label = Object.keys(value).find(isLabel);
  return label === undefined ? [] : textsOf(value[label], languageOf(value) ?? lang);
}

function languageOf(object: JsonObject): string | undefined {
  const lang = object.lang ?? object['@language'] ?? object.language;
  return typeof lang === 'string' ? lang : undefined;
}

function isByLanguage(object: JsonObject): boolean {
  const keys = Object.keys(object);
  return keys.length > 0 && keys.every((key) => LANGUAGE_KEY.test(key));
}

/** A text with its language and nothing else, or an ID as MongoDB writes it. */
function isTagged(object: JsonObject): boolean {
  const keys = Object.keys(object);
  return (
    isByLanguage(object) ||
    keys[0] === '$oid' ||
    (keys.length === 2 && keys.some(isLabel) && languageOf(object) !== undefined)
  );
}

/** Every place in a record where a value can stand, the items of a list being one place. */
export function leavesOf(record: JsonObject): Leaf[] {
  const leaves = new Map<string, Leaf>();
  const visit = (value: Json, selector: string, names: readonly string[]): void => {
    if (Array.isArray(value)) {
      for (const item of value) visit(item, isJsonObject(item) && !isTagged(item) ? `${selector}/*` : selector, names);
    } else if (isJsonObject(value) && (value === record || !isTagged(value))) {
      for (const [key, member] of Object.entries(value)) visit(member, selector + pointerTo(key), [...names, key]);
    } else if (!leaves.has(selector)) {
      leaves.set(selector, { selector, names });
    }
  };
  visit(record, '', []);
  return [...leaves.values()];
}
