import { isUtf8 } from 'node:buffer';
import type { FastifyRequest } from 'fastify';
import { strictValidator } from '#libs/formats';
import { readJson } from '#libs/json-input';
import { type Json, type JsonObject, Refusal } from '#libs/vault';
import { bodyOf, MIB } from '../http/body.js';
import { decoded, FORM, type Parameters } from '../http/form.js';
import { refuseFaults } from '../http/submission.js';

/** Those of the URL and, for a POST, the fields of its form. */
export async function parametersOf(request: FastifyRequest): Promise<Parameters> {
  const inUrl = decoded(request.url.replace(/^[^?]*\??/, ''));
  if (request.method !== 'POST') return inUrl;
  const body = await bodyOf(request, MIB);
  const type = request.headers['content-type']?.split(';')[0]?.trim().toLowerCase();
  if (body.length > 0 && type !== FORM)
    throw new Refusal('unsupported-media-type', `Send "queries" or "extend" as a field of ${FORM}.`);
  if (!isUtf8(body)) throw new Refusal('unreadable', 'The body is not UTF-8.');
  return [...inUrl, ...decoded(body.toString())];
}

/** Gives a function that reads the JSON of a parameter, and refuses it unless it is valid. */
export function parameterReader(name: string, schema: JsonObject): (text: string) => Json {
  let validator: ReturnType<typeof strictValidator> | undefined;
  return (text) => {
    const { value } = readJson(Buffer.from(text), `The parameter "${name}"`);
    const faults = (validator ??= strictValidator(schema))(value);
    refuseFaults(
      faults.map(({ pointer, detail }) => ({ pointer: `/${name}${pointer}`, detail })),
      'invalid-parameter',
    );
    return value;
  };
}
