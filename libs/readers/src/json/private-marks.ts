import { isJsonObject, type Json, type JsonObject } from '#libs/vault';
import { isGroup } from '../mapping/usual-fields.js';
import { quoted } from '../mapping/wording.js';

/** A key, with or without a vocabulary's prefix, and the values by which it says "not for the public". */
const MARKS: readonly { key: RegExp; value: RegExp }[] = [
  { key: /^(\w+:)?(is[_ -]?)?(public|published)$/i, value: /^(false|no|0)$/i },
  { key: /^(\w+:)?(is[_ -]?)?private$/i, value: /^(true|yes|1)$/i },
];

function markOn(object: JsonObject): string | undefined {
  for (const [key, value] of Object.entries(object)) {
    if (typeof value === 'object') continue;
    const text = String(value);
    if (MARKS.some((mark) => mark.key.test(key) && mark.value.test(text))) return `${quoted(key)} is ${text}`;
  }
  return undefined;
}

/** What marks a whole record as private. It may stand in what groups the record's fields, such as `_source`. */
export function privateMarkOf(record: JsonObject): string | undefined {
  const groups = Object.entries(record).flatMap(([key, value]) => (isJsonObject(value) && isGroup(key) ? [value] : []));
  return markOn(record) ?? groups.map(privateMarkOf).find(Boolean);
}

const isPrivate = (value: Json): boolean => isJsonObject(value) && markOn(value) !== undefined;

export function holdsPrivate(value: Json): boolean {
  return typeof value === 'object' && value !== null && (isPrivate(value) || Object.values(value).some(holdsPrivate));
}

/** A copy without the objects within it that are marked as private. */
export function withoutPrivate(object: JsonObject): JsonObject {
  const members = Object.entries(object).filter(([, member]) => !isPrivate(member));
  return Object.fromEntries(members.map(([key, member]) => [key, publicPartOf(member)]));
}

function publicPartOf(value: Json): Json {
  if (Array.isArray(value)) return value.filter((item) => !isPrivate(item)).map(publicPartOf);
  return isJsonObject(value) ? withoutPrivate(value) : value;
}
