import { Ajv2020, type ErrorObject, type Options, type ValidateFunction } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { messageOf } from '#libs/errors';
import { type Fault, type JsonObject, MOST_FAULTS, pointerTo } from '#libs/vault';
import { EQUALITY_KEYWORDS } from './equality-keywords.js';

export type Validator = (body: unknown) => Fault[];

/** Each schema gets an Ajv of its own, so that two formats may share an `$id`. */
export function newAjv(options: Options = {}): Ajv2020 {
  const ajv = new Ajv2020({ allErrors: true, strict: false, ownProperties: true, logger: false, ...options });
  for (const definition of EQUALITY_KEYWORDS) ajv.removeKeyword(String(definition.keyword)).addKeyword(definition);
  return addFormats.default(ajv);
}

export function strictValidator(schema: JsonObject): Validator {
  return validatorOf(newAjv({ validateSchema: false }).compile(schema));
}

/** For a table, which has no types: one value may stand for a list, and text for the number it spells. */
export function lenientValidator(schema: JsonObject): Validator {
  const validate = validatorOf(newAjv({ validateSchema: false, coerceTypes: 'array' }).compile(schema));
  return (body) => validate(structuredClone(body));
}

/** It never throws, for it also judges what is already stored, whenever that is read. */
export function validatorOf(validate: ValidateFunction): Validator {
  return (body) => {
    try {
      return validate(body) ? [] : faultsOf(validate.errors ?? []);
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
