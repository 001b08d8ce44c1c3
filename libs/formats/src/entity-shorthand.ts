// What may be left unsaid in the description of an entity, and how it is filled in.
import {
  ENTITY_CLASSES,
  isJsonObject,
  type Json,
  type JsonObject,
  normaliseIdentifier,
  type Subclasses,
  USUAL_RULES,
} from '#libs/vault';

/** One item may stand for any of these. */
const LISTS = new Set([
  'names',
  'identifiers',
  'alignments',
  'classification',
  'events',
  'parties',
  'associations',
  'notes',
  'privateNotes',
  'sources',
]);

const fullName = (name: JsonObject): JsonObject => ({ rules: USUAL_RULES, ...name });
/** An answer has derived bounds beside each dating. Sent back, they are not taken for someone's word. */
const fullDating = ({ bounds: _derived, ...dating }: JsonObject): JsonObject => dating;

function fullIdentifier(identifier: JsonObject): JsonObject {
  const { scheme, value } = identifier;
  if (typeof scheme !== 'string' || !(typeof value === 'string' || Number.isSafeInteger(value))) return identifier;
  const text = typeof value === 'string' ? value : JSON.stringify(value);
  return { ...identifier, ...normaliseIdentifier({ scheme, value: text }) };
}

/** By property: where a bare text goes, and what else is done to an item. */
const PARTS = new Map<string, { text?: string; complete?: (part: JsonObject) => JsonObject }>([
  ['names', { text: 'main', complete: fullName }],
  ['identifiers', { complete: fullIdentifier }],
  ['notes', { text: 'value' }],
  ['privateNotes', { text: 'value' }],
  ['dating', { text: 'value', complete: fullDating }],
  ['period', { text: 'value', complete: fullDating }],
]);

/** What it does not understand stays as it is, for the format to complain of. */
export function fullDescriptionOf(sent: JsonObject, subclasses: Subclasses): JsonObject {
  const full = fullPropertiesOf(sent);
  const kind = ENTITY_CLASSES.find((each) => each === full.class);
  const subclass = kind && subclasses[kind][0];

  const names = Array.isArray(full.names) ? full.names.filter(isJsonObject) : [];
  const first = names.find(({ hidden }) => !hidden);
  if (first && !names.some(({ preferred }) => preferred)) first.preferred = true;
  return subclass ? { subclass, ...full } : full;
}

/** A null or an empty list counts as left out. */
function fullPropertiesOf(sent: JsonObject): JsonObject {
  const entries = Object.entries(sent).flatMap(([property, value]): [string, Json][] => {
    if (value === null) return [];
    if (!LISTS.has(property)) return [[property, fullPartOf(property, value)]];
    const items = (Array.isArray(value) ? value : [value]).map((item) => fullPartOf(property, item));
    return items.length > 0 ? [[property, items]] : [];
  });
  return Object.fromEntries(entries);
}

function fullPartOf(property: string, value: Json): Json {
  const { text, complete } = PARTS.get(property) ?? {};
  const part = text && typeof value === 'string' ? { [text]: value } : value;
  if (!isJsonObject(part)) return part;
  const full = fullPropertiesOf(part);
  return complete?.(full) ?? full;
}

/** Leaves out the steps that only the full form has. */
export function pointerAsSent(pointer: string, sent: JsonObject): string {
  const steps = [''];
  let place: Json | undefined = sent;
  for (const step of pointer.split('/').slice(1)) {
    if (Array.isArray(place)) place = place[Number(step)];
    else if (!isJsonObject(place)) break;
    else if (LISTS.has(steps.at(-1) ?? '') && step === '0') continue;
    else place = place[step];
    steps.push(step);
  }
  return steps.join('/');
}
