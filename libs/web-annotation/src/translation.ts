import { isDeepStrictEqual } from 'node:util';
import { readJson } from '#libs/json-input';
import { faultsUnder, isJsonObject, type Json, type JsonObject, Refusal } from '#libs/vault';
import { firstOf, listOf, type Loose, MAPPINGS, type Setting } from './mappings.js';

export type { Setting } from './mappings.js';

export const ANNOTATION_CONTEXT = 'http://www.w3.org/ns/anno.jsonld';
/** Holds any Web Annotation as it was sent. */
export const WEB_FORMAT = 'hv-web-annotation';
const CONFORMS_TO = 'dcterms:conformsTo';

export interface Content {
  readonly format: string;
  readonly body: JsonObject;
}

/** Without `id`. A format that has no mapping is given as JSON in a textual body. */
export function toWeb({ format, body }: Content, setting: Setting): JsonObject {
  if (format === WEB_FORMAT) return body;
  const mapped = Object.hasOwn(MAPPINGS, format) ? MAPPINGS[format]?.toWeb(body, setting) : undefined;
  const asJson = (): Loose => ({
    motivation: 'describing',
    body: {
      type: 'TextualBody',
      format: 'application/json',
      value: JSON.stringify(body),
      [CONFORMS_TO]: { id: setting.formats + format },
    },
    target: setting.object,
  });
  return tidied({ '@context': ANNOTATION_CONTEXT, type: 'Annotation', ...(mapped ?? asJson()) });
}

/** The ways to store a Web Annotation so that nothing of it is lost, the most telling first. */
export function fromWeb(annotation: JsonObject, setting: Setting): Content[] {
  const json = jsonIn(annotation, setting);
  if (json) return [json];
  const proposed = Object.entries(MAPPINGS).map(([format, mapping]) => ({
    format,
    body: tidied(mapping.fromWeb(annotation, setting)),
  }));
  return [
    ...proposed.filter((content) => saysTheSame(toWeb(content, setting), annotation)),
    { format: WEB_FORMAT, body: annotation },
  ];
}

/** A body that names one of the vault's formats is for that format or for none, since it may hold what is private. */
function jsonIn(annotation: JsonObject, setting: Setting): Content | undefined {
  const textual = firstOf(annotation.body);
  const { id } = firstOf(textual[CONFORMS_TO]);
  if (typeof id !== 'string' || !id.startsWith(setting.formats) || typeof textual.value !== 'string') return undefined;

  const format = id.slice(setting.formats.length);
  const { value, faults } = readJson(Buffer.from(textual.value));
  if (faults.length > 0 || !isJsonObject(value)) {
    throw new Refusal(
      'invalid',
      '/body/value must be a JSON object that the vault can store.',
      faultsUnder('/body/value', faults),
    );
  }
  const content = { format, body: value };
  const bodies = [{ ...textual, value: JSON.stringify(value) }, ...listOf(annotation.body).slice(1)];
  if (saysTheSame(toWeb(content, setting), { ...annotation, body: bodies })) return content;
  throw new Refusal(
    'invalid',
    `An annotation in the format ${format} must look as those do that are read here, but for its value.`,
  );
}

function saysTheSame(ours: JsonObject, theirs: JsonObject): boolean {
  const { motivation = null } = ours;
  return isDeepStrictEqual(plain(ours, motivation), plain(theirs, motivation));
}

/** Leaves out what goes without saying. A list of one is that one, as in JSON-LD. */
function plain(value: Json, motivation: Json): Json {
  if (Array.isArray(value)) {
    const items = value.map((item) => plain(item, motivation));
    return items.length === 1 ? (items[0] ?? null) : items;
  }
  if (!isJsonObject(value)) return value;
  const implied: Loose = { purpose: motivation, format: 'text/plain', conformsTo: 'http://www.w3.org/TR/media-frags/' };
  const isImplied = (name: string, part: Json): boolean =>
    name === 'type' ? part === 'TextualBody' || part === 'SpecificResource' : implied[name] === part;
  const entries = Object.entries(value).filter(([name, part]) => !isImplied(name, part));
  return Object.fromEntries(entries.map(([name, part]) => [name, plain(part, motivation)]));
}

const tidied = (loose: Loose): JsonObject => JSON.parse(JSON.stringify(loose)) as JsonObject;
