import { Ajv } from 'ajv';
import { Ajv2020, type ErrorObject, type Options, type ValidateFunction } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { messageOf } from '#libs/errors';
import { type Fault, type JsonObject, MOST_FAULTS, pointerTo } from '#libs/vault';
import { EQUALITY_KEYWORDS } from './equality-keywords.js';
import { patternOf, withinSteps } from './patterns.js';

export type Validator = (body: unknown) => Fault[];

export const DIALECTS = {
  current: 'https://json-schema.org/draft/2020-12/schema',
  draft07: 'http://json-schema.org/draft-07/schema',
} as const;

export type Dialect = keyof typeof DIALECTS;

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
  return validatorOf(newAjv(dialectOf(schema), { validateSchema: false }).compile(schema));
}

/** For a table, which has no types: one value may stand for a list, and text for the number it spells. */
export function lenientValidator(schema: JsonObject): Validator {
  const validate = validatorOf(
    newAjv(dialectOf(schema), { validateSchema: false, coerceTypes: 'array' }).compile(schema),
  );
  return (body) => validate(structuredClone(body));
}

/** It never throws, for it also judges what is already stored, whenever that is read. */
export function validatorOf(validate: ValidateFunction): Validator {
  return (body) => {
    try {
      return withinSteps(() => validate(body)) ? [] : faultsOf(validate.errors ?? []);
    } catch (error) {
      return [{ pointer: '', detail: `could not be checked: ${messageOf(error)}` }];
    }
  };
}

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
