// What `x-vocabulary` ties to a vocabulary, in a schema and in a body.
import { type Fault, isJsonObject, type Json, type JsonObject, pointerTo } from '#libs/vault';
import { fieldValuesOf } from './field-values.js';
import type { Reading } from './format.js';
import { Shape } from './shape.js';
import { everySubschema } from './subschemas.js';

export interface Tie {
  readonly pointer: string;
  readonly vocabulary: string;
}

export interface TiedValue extends Tie {
  readonly text: string;
  readonly lang?: string;
  readonly isPublic: boolean;
}

const HINT = 'x-vocabulary';

export function tiesIn(root: JsonObject): Tie[] {
  return everySubschema(root).flatMap(({ schema: { [HINT]: vocabulary }, pointer }) =>
    typeof vocabulary === 'string' ? { pointer: `${pointer}/${HINT}`, vocabulary } : [],
  );
}

/** The ties that no value could be checked by. */
export function misplacedTiesIn(root: JsonObject): Fault[] {
  const top = new Shape(root);
  const whyNot = (schema: JsonObject): string | undefined => {
    if (top.schemas.includes(schema)) return 'has no effect at the top of a format; put it on a property';
    const { schemas, names } = new Shape(root, [schema]);
    const vocabularies = new Set(
      schemas.flatMap(({ [HINT]: name }) => (typeof name === 'string' ? name.toLowerCase() : [])),
    );
    if (vocabularies.size > 1)
      return `must be the only vocabulary of its place, which has ${[...vocabularies].join(' and ')}`;

    const types = schemas.flatMap(({ type }) => type ?? []).filter((type) => type !== 'array' && type !== 'null');
    const mayBeTerm = (type: Json): boolean =>
      type === 'object' ? names.size === 0 || names.has('value') : type !== 'boolean';
    const holdsTerms = types.length > 0 ? types.some(mayBeTerm) : mayBeTerm('object');
    return holdsTerms ? undefined : 'must stand on a text, a number, a list of them or an object with a "value"';
  };
  return everySubschema(root).flatMap(({ schema, pointer }) => {
    const detail = HINT in schema && whyNot(schema);
    return detail ? { pointer: `${pointer}/${HINT}`, detail } : [];
  });
}

/** In the order of the body, the private ones too. */
export function tiedValuesOf(body: JsonObject, reading: Reading): TiedValue[] {
  const visit = (
    value: Json,
    place: Shape,
    pointer: string,
    above?: JsonObject,
    inherited?: string,
  ): Omit<TiedValue, 'isPublic'>[] => {
    const vocabulary = inherited ?? place.hints.vocabulary;
    if (Array.isArray(value)) return value.flatMap((item, index) => visit(item, place, `${pointer}/${index}`));
    if (isJsonObject(value)) {
      return Object.entries(value).flatMap(([name, child]) => {
        const isText = name === 'value' && typeof child === 'string' && pointer !== '';
        return visit(
          child,
          place.property(name),
          pointer + pointerTo(name),
          isText ? value : undefined,
          isText ? vocabulary : undefined,
        );
      });
    }
    const text = String(value ?? '').trim();
    const lang = typeof above?.lang === 'string' ? above.lang : undefined;
    return vocabulary && text ? [{ pointer, vocabulary, text, lang }] : [];
  };

  if (!hasTies(reading.shape)) return [];
  const shown = new Set(fieldValuesOf(reading).flatMap(({ text, vocabulary }) => (vocabulary ? text : [])));
  return visit(body, reading.shape, '').map((tied) => ({ ...tied, isPublic: shown.has(tied.text) }));
}

const tied = new WeakMap<Shape, boolean>();

function hasTies(top: Shape): boolean {
  const has = tied.get(top) ?? tiesIn(top.root).length > 0;
  tied.set(top, has);
  return has;
}
