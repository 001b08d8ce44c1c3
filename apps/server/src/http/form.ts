import { isUtf8 } from 'node:buffer';
import { Refusal } from '#libs/vault';

export const FORM = 'application/x-www-form-urlencoded';

export type Parameters = readonly (readonly [name: string, value: string])[];

/** `URLSearchParams` would put U+FFFD for bytes that are not UTF-8, and the query would then quietly match nothing. */
export function decoded(encoded: string): Parameters {
  for (const [escapes] of encoded.matchAll(/(?:%[\da-f]{2})+/gi)) {
    if (!isUtf8(Buffer.from(escapes.replaceAll('%', ''), 'hex')))
      throw new Refusal('unreadable', 'The parameters are not percent-encoded UTF-8.');
  }
  return [...new URLSearchParams(encoded)];
}

/** An empty parameter counts as left out, as forms send those that nobody filled in. */
export function all(parameters: Parameters, wanted: string): string[] {
  return parameters.filter(([name, value]) => name === wanted && value !== '').map(([, value]) => value);
}

export function single(parameters: Parameters, name: string): string | undefined {
  const values = all(parameters, name);
  if (values.length > 1) throw new Refusal('invalid-parameter', `The parameter "${name}" may be given only once.`);
  return values[0];
}
