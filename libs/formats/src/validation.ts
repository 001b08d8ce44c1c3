import { Ajv } from 'ajv';
import { Ajv2020, type ErrorObject, type Options, type ValidateFunction } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { messageOf } from '#libs/errors';
import { type Fault, isJsonObject, type JsonObject, MOST_FAULTS, pointerTo } from '#libs/vault';
import { EQUALITY_KEYWORDS } from './equality-keywords.js';
import { patternOf } from './patterns.js';
import { meter, metered, withinSteps } from './steps.js';
import { everySubschema } from './subschemas.js';

export type Validator = (body: unknown) => Fault[];

export const DIALECTS = {
  current: 'https://json-schema.org/draft/2020-12/schema',
  draft07: 'http://json-schema.org/draft-07/schema',
} as const;

export type Dialect = keyof typeof DIALECTS;

const UNCHECKED = 'could not be checked';
/** For each value that a subschema meets. */
const [STEPS_TO_JUDGE, STEPS_TO_EXPLAIN] = [4, 100];
/** The pattern that ajv-formats has for `url` backtracks without bound. */
const WEB_ADDRESS = /^(?:https?|ftp):\/\/[^\s/?#]\S*$/i;

/** Nothing for a dialect that is not known. */
export function dialectOf({ $schema = DIALECTS.current }: JsonObject): Dialect | undefined {
  const plain = (iri: unknown): unknown => (typeof iri === 'string' ? iri.replace(/^https?:|#$/g, '') : iri);
  return (['current', 'draft07'] as const).find((dialect) => plain(DIALECTS[dialect]) === plain($schema));
}

/** Each schema gets an Ajv of its own, so that two formats may share an `$id`. */
export function newAjv(dialect: Dialect = 'current', options: Options = {}): Ajv | Ajv2020 {
  const regExp = Object.assign((source: string) => patternOf(source), { code: 'patternOf' });
  const settings = { allErrors: true, strict: false, ownProperties: true, logger: false as const, code: { regExp } };
  const ajv = new (dialect === 'draft07' ? Ajv : Ajv2020)({ ...settings, ...options });
  for (const definition of EQUALITY_KEYWORDS) ajv.removeKeyword(String(definition.keyword)).addKeyword(definition);
  addFormats.default(ajv);
  return ajv.addFormat('url', WEB_ADDRESS);
}

export function strictValidator(schema: JsonObject): Validator {
  return boundedValidator(schema, {}, (body) => body);
}

/** For a table, which has no types: one value may stand for a list, and text for the number it spells. */
export function lenientValidator(schema: JsonObject): Validator {
  return boundedValidator(schema, { coerceTypes: 'array' }, deepCopyOf);
}

/** It takes a tenth of the time of `structuredClone`. */
function deepCopyOf(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(deepCopyOf);
  if (!isJsonObject(value)) return value;
  const copy: Record<string, unknown> = { ...value };
  for (const name in copy) if (typeof copy[name] === 'object') copy[name] = deepCopyOf(copy[name]);
  return copy;
}

/**
 * By references, a schema can judge one value many times over, and the more so when it goes on after a fault. So the
 * verdict is that of a check which stops at the first, and the others are listed only if that is little work.
 */
function boundedValidator(schema: JsonObject, options: Options, copyOf: (body: unknown) => unknown): Validator {
  const ajvWith = (allErrors: boolean): Ajv | Ajv2020 =>
    newAjv(dialectOf(schema), { ...options, allErrors, validateSchema: false });
  if (!everySubschema(schema).some((each) => '$ref' in each.schema)) {
    const validate = validatorOf(ajvWith(true).compile(schema));
    return (body) => validate(copyOf(body));
  }

  const untilFirst = validatorOf(ajvWith(false).addKeyword(meter(STEPS_TO_JUDGE)).compile(metered(schema)));
  let throughout: Validator | undefined;
  return (body) => {
    const first = untilFirst(copyOf(body));
    if (first.length === 0 || isUnchecked(first)) return first;
    throughout ??= validatorOf(ajvWith(true).addKeyword(meter(STEPS_TO_EXPLAIN)).compile(metered(schema)));
    const all = throughout(copyOf(body));
    return all.length === 0 || isUnchecked(all) ? first : all;
  };
}

/** It never throws, for it also judges what is already stored, whenever that is read. */
export function validatorOf(validate: ValidateFunction): Validator {
  return (body) => {
    try {
      return withinSteps(() => validate(body)) ? [] : faultsOf(validate.errors ?? []);
    } catch (error) {
      return [{ pointer: '', detail: `${UNCHECKED}: ${messageOf(error)}` }];
    }
  };
}

const isUnchecked = ([fault]: readonly Fault[]): boolean => !!fault?.detail.startsWith(UNCHECKED);

function faultsOf(errors: readonly ErrorObject[]): Fault[] {
  const faults = errors
    .slice(0, MOST_FAULTS)
    .filter(({ keyword }) => keyword !== 'if')
    .map(faultOf);
  return [...new Map(faults.map((fault) => [`${fault.pointer} ${fault.detail}`, fault])).values()];
}

/** Ajv blames the parent for a missing or a surplus property. Whoever must mend it needs the property itself. */
function faultOf({ instancePath, params, message = 'is not valid' }: ErrorObject): Fault {
  const { missingProperty, additionalProperty, unevaluatedProperty } = params as Record<string, string | undefined>;
  const surplus = additionalProperty ?? unevaluatedProperty;
  if (missingProperty !== undefined)
    return { pointer: instancePath + pointerTo(missingProperty), detail: 'is required' };
  if (surplus !== undefined) return { pointer: instancePath + pointerTo(surplus), detail: 'is not a known property' };
  return { pointer: instancePath, detail: message };
}
