import { Ajv2020, type ErrorObject, type Options } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { type Fault, type JsonObject, pointerTo } from '#libs/vault';

export type Validator = (body: unknown) => Fault[];

/** Each schema gets an Ajv of its own, so that two formats may share an `$id`. */
export function newAjv(options: Options = {}): Ajv2020 {
  const ajv = new Ajv2020({ allErrors: true, strict: false, ownProperties: true, logger: false, ...options });
  return addFormats.default(ajv);
}

export function strictValidator(schema: JsonObject): Validator {
  const validate = newAjv({ validateSchema: false }).compile(schema);
  return (body) => (validate(body) ? [] : faultsOf(validate.errors));
}

/** For a table, which has no types: one value may stand for a list, and text for the number it spells. */
export function lenientValidator(schema: JsonObject): Validator {
  const validate = newAjv({ validateSchema: false, coerceTypes: 'array' }).compile(schema);
  return (body) => (validate(structuredClone(body)) ? [] : faultsOf(validate.errors));
}

export function faultsOf(errors: readonly ErrorObject[] | null | undefined): Fault[] {
  const faults = (errors ?? []).filter(({ keyword }) => keyword !== 'if').map(faultOf);
  return [...new Map(faults.map((fault) => [`${fault.pointer} ${fault.detail}`, fault])).values()];
}

/** Ajv blames the parent for a missing or a surplus property. Whoever must mend it needs the property itself. */
function faultOf({ instancePath, keyword, params, message = 'is not valid' }: ErrorObject): Fault {
  const { missingProperty, additionalProperty, unevaluatedProperty } = params as Record<string, string | undefined>;
  const surplus = additionalProperty ?? unevaluatedProperty;
  if (missingProperty !== undefined)
    return { pointer: instancePath + pointerTo(missingProperty), detail: 'is required' };
  if (surplus !== undefined) return { pointer: instancePath + pointerTo(surplus), detail: 'is not a known property' };
  if (keyword !== 'enum') return { pointer: instancePath, detail: message };

  const allowed = (params.allowedValues as unknown[]).map((value) => JSON.stringify(value));
  const listed = allowed.length > 20 ? [...allowed.slice(0, 20), '...'] : allowed;
  return { pointer: instancePath, detail: `must be one of ${listed.join(', ')}` };
}
