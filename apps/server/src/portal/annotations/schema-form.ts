// From a format's schema to the controls of a form, and from what was typed there to a body.
import type { Shape } from '#libs/formats';
import { readJson } from '#libs/json-input';
import { isJsonObject, type Json, type JsonObject, pointerTo, Refusal } from '#libs/vault';
import type { Posted } from '../frame/posted.js';
import { keywordOf, labelOf } from '../parts/names.js';

interface Choice {
  readonly value: Json;
  readonly title?: string;
}

export interface Control {
  readonly property: string;
  /** Its pointer in the request, without the first slash. */
  readonly name: string;
  readonly label: string;
  readonly hint?: string;
  /** `json` is for whatever the others cannot say. */
  readonly kind: 'group' | 'choice' | 'number' | 'date' | 'url' | 'line' | 'text' | 'json';
  readonly isList: boolean;
  readonly isRequired: boolean;
  readonly isPrivate: boolean;
  readonly choices: readonly Choice[];
  readonly members: readonly Control[];
}

/** A schema may refer to itself. */
const DEEPEST = 3;
const TEXT_KINDS: Readonly<Record<string, Control['kind']>> = { date: 'date', uri: 'url', iri: 'url' };

export function controlsOf(shape: Shape, under = 'body', depth = 0): Control[] {
  const [own = {}] = shape.schemas;
  const required = [own, ...branchesOf(own, 'allOf')].flatMap((schema) => schema.required ?? []);
  return [...shape.names].map((property) => {
    const [inner, name] = [shape.property(property), under + pointerTo(property)];
    const types = new Set(inner.schemas.flatMap(({ type }) => type ?? []));
    const [isList, choices] = [types.has('array'), choicesOf(inner, types)];
    const isGroup = inner.names.size > 0 && !isList && depth < DEEPEST;
    return {
      property,
      name,
      label: labelOf(property, inner),
      hint: keywordOf(inner, 'description'),
      kind: isGroup ? 'group' : kindOf(inner, types, choices),
      isList,
      // What a group requires holds only once somebody has begun to fill it in.
      isRequired: depth === 0 && required.includes(property),
      isPrivate: inner.hints.private,
      choices,
      members: isGroup ? controlsOf(inner, name, depth + 1) : [],
    };
  });
}

const branchesOf = (schema: JsonObject, keyword: string): JsonObject[] =>
  [schema[keyword] ?? []].flat().filter(isJsonObject);

/** None, if one branch of a choice takes other values too. */
function choicesOf({ schemas }: Shape, types: ReadonlySet<Json>): Choice[] {
  if (types.has('boolean') && !types.has('string')) return [{ value: true }, { value: false }];
  const branches = schemas.flatMap((schema) => [...branchesOf(schema, 'anyOf'), ...branchesOf(schema, 'oneOf')]);
  if (
    branches.some(
      (branch) => !['const', 'enum', '$ref', 'items'].some((keyword) => keyword in branch) && branch.type !== 'null',
    )
  )
    return [];
  return schemas.flatMap((schema): Choice[] => {
    if (Array.isArray(schema.enum)) return schema.enum.map((value) => ({ value }));
    return schema.const === undefined
      ? []
      : [{ value: schema.const, title: typeof schema.title === 'string' ? schema.title : undefined }];
  });
}

function kindOf(shape: Shape, types: ReadonlySet<Json>, choices: readonly Choice[]): Control['kind'] {
  const hasListsWithin = shape.schemas.some(
    ({ items, prefixItems }) => prefixItems ?? (isJsonObject(items) && items.type === 'array'),
  );
  if (hasListsWithin) return 'json';
  if (choices.length > 0) return 'choice';
  if (shape.numeric) return 'number';
  if (!types.has('string') && (types.has('object') || shape.names.size > 0)) return 'json';
  const format = keywordOf(shape, 'format') ?? '';
  const isProse =
    shape.hints.search && !shape.hints.facet && !shape.schemas.some(({ maxLength }) => Number(maxLength) <= 200);
  return (Object.hasOwn(TEXT_KINDS, format) && TEXT_KINDS[format]) || (isProse ? 'text' : 'line');
}

/** What was left empty is left out. Whether the rest is valid is for the format to say. */
export function bodyOf(controls: readonly Control[], form: Posted): JsonObject {
  const entries = controls.map((control) => [control.property, valueOf(control, form)] as const);
  return Object.fromEntries(entries.filter((entry): entry is [string, Json] => entry[1] !== undefined));
}

function valueOf({ name, kind, isList, choices, members }: Control, form: Posted): Json | undefined {
  if (kind === 'json') return jsonIn(form, name);
  if (kind === 'group') {
    const body = bodyOf(members, form);
    return Object.keys(body).length > 0 ? body : undefined;
  }
  const texts = isList && kind !== 'choice' ? form.lines(name) : form.texts(name).flatMap((text) => text.trim() || []);
  const values = texts.map((text) =>
    kind === 'choice' ? chosenBy(text, choices) : kind === 'number' ? numberIn(text) : text,
  );
  return isList && values.length > 0 ? values : values[0];
}

/** An option is its value as JSON. One that the format has lost since the form was made stays text, to be refused. */
function chosenBy(text: string, choices: readonly Choice[]): Json {
  const choice = choices.find(({ value }) => JSON.stringify(value) === text);
  return choice ? choice.value : text;
}

/** One that would be rounded stays text, to be refused. */
function numberIn(text: string): Json {
  const number = Number(text);
  return Number.isFinite(number) && Math.abs(number) <= Number.MAX_SAFE_INTEGER ? number : text;
}

export function jsonIn(form: Posted, name: string): Json | undefined {
  const text = form.text(name)?.trim();
  if (!text) return undefined;
  const refusal = (detail: string): Refusal => new Refusal('invalid', detail, [{ pointer: `/${name}`, detail }]);
  try {
    const {
      value,
      faults: [fault],
    } = readJson(Buffer.from(text));
    if (fault) throw new Refusal('invalid', `${fault.pointer} ${fault.detail}`);
    return value;
  } catch (error) {
    throw error instanceof Refusal ? refusal(error.message) : error;
  }
}
