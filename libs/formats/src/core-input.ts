import { boundsOf } from '#libs/dates';
import { type Core, type Fault, isCoreField, isJsonObject, type Json, type JsonObject } from '#libs/vault';
import { CORE_FORMAT } from './built-in.js';
import type { Catalogue } from './catalogue.js';

const PLAINER = new Map([
  ['must be object', 'must be text, or an object with a "value"'],
  ['must match pattern "\\S"', 'must not be empty'],
]);

/**
 * Brings a core description as sent, where a string or a single value may stand for a list, to its full form. The
 * faults point into the description as it was sent, and the core is only of use when there are none.
 */
export function readCore(sent: JsonObject, catalogue: Catalogue): { core: Core; faults: Fault[] } {
  const format = catalogue.get(CORE_FORMAT);
  if (!format) throw new Error('The vault has not been set up: it lacks the core format.');

  const fields = Object.entries(sent).map(([field, values]) => [field, fullFormOf(values)] as const);
  const core = Object.fromEntries(fields.filter(([field, values]) => values.length > 0 || !isCoreField(field)));
  const faults = format.faultsOf(core);
  return { core, faults: (faults.length > 0 ? faults : impossibleDates(core)).map((fault) => asSent(fault, sent)) };
}

function impossibleDates({ date = [] }: Core): Fault[] {
  return date.flatMap(({ earliest, latest }, index) =>
    [[earliest, latest], [earliest], [latest]].every(arePossible)
      ? []
      : [{ pointer: `/date/${index}`, detail: 'must have bounds that are real dates, the earliest first' }],
  );
}

function arePossible([earliest, latest]: unknown[]): boolean {
  return (earliest ?? latest) === undefined || !!boundsOf({ value: '', earliest, latest });
}

function fullFormOf(values: Json): Json[] {
  return (Array.isArray(values) ? values : [values]).map((value) => (typeof value === 'string' ? { value } : value));
}

function asSent(fault: Fault, sent: JsonObject): Fault {
  const [, field = '', index, ...rest] = fault.pointer.split('/');
  if (index === undefined) return fault;

  const values = sent[field];
  const isList = Array.isArray(values);
  const value = isList ? values[Number(index)] : values;
  const pointer = ['', field, ...(isList ? [index] : []), ...(isJsonObject(value) ? rest : [])].join('/');
  return { pointer, detail: PLAINER.get(fault.detail) ?? fault.detail };
}
