import { isJsonObject, type Json, normaliseLocalId, toStorable, whyNoLocalId, whyUnstorable } from '#libs/vault';
import type { Entry } from './reader.js';

const REPLACEMENT_CHARACTER = '\uFFFD';

/** Far quicker than the exact test, which it spares nearly all text. */
const SUSPECT = /[^\t\n\r -\uD7FF]/;

export function whyDamaged(text: string): string | undefined {
  return text.includes(REPLACEMENT_CHARACTER) ? 'holds U+FFFD, the trace of a lost character' : whyUnstorable(text);
}

export function mended(text: string): string {
  return toStorable(text).replaceAll(REPLACEMENT_CHARACTER, ' ');
}

export function withWarning(entry: Entry, ...warnings: readonly string[]): Entry {
  return warnings.length === 0 ? entry : { ...entry, warning: [entry.warning ?? [], warnings].flat().join(' Also, ') };
}

/** The last gate, whatever the reader: an ID that can be one, and no text that a view could not carry. */
export function vetted(entry: Entry): Entry {
  const { record, entity, deleted, ...rest } = entry;
  const id = record?.localId ?? entity?.localId ?? deleted;
  if (id === undefined) return entry.vocabulary ? { ...entry, vocabulary: wholeOf(entry.vocabulary) } : entry;
  const whyNot = whyDamaged(id) ?? whyNoLocalId(id);
  if (whyNot) return { ...rest, rejection: `its ID ${whyNot}.` };
  const localId = normaliseLocalId(id);
  if (!record && !entity) return { ...rest, deleted: localId };

  const damage = damageIn((record ?? entity) as unknown as Json);
  if (!damage && localId === id) return entry;
  const whole = record
    ? { record: wholeOf({ ...record, localId }) }
    : { entity: entity && wholeOf({ ...entity, localId }) };
  const warnings = damage ? [`the record ${damage}. A space stands in its place, and the original file keeps it.`] : [];
  return withWarning({ ...entry, ...whole }, ...warnings);
}

const wholeOf = <Value extends object>(value: Value): Value => mendedAll(value as Json) as Value;

function damageIn(value: Json | undefined): string | undefined {
  if (typeof value === 'string') return SUSPECT.test(value) ? whyDamaged(value) : undefined;
  if (typeof value !== 'object' || value === null) return undefined;
  let damage: string | undefined;
  if (Array.isArray(value)) for (const part of value) damage ??= damageIn(part);
  else for (const name in value) damage ??= damageIn(name) ?? damageIn(value[name]);
  return damage;
}

function mendedAll(value: Json): Json {
  if (typeof value === 'string') return mended(value);
  if (Array.isArray(value)) return value.map(mendedAll);
  if (!isJsonObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([name, part]) => [mended(name), mendedAll(part)]));
}
