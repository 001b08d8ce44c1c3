import { type Fault, isJsonObject, type Json, type JsonObject, pointerTo } from '#libs/vault';
import { isHint } from '../hints.js';

/**
 * Loosens a registered schema at the properties that it finds fault with, and nowhere else. The next version will read
 * all that is stored, so it must keep what the admin has chosen to show and to leave out.
 */
export function widened(registered: JsonObject, drafted: JsonObject, faults: Iterable<Fault['pointer']>): JsonObject {
  const blamed = new Set(Array.from(faults, (pointer) => pointer.split('/', 2).join('/')));
  const [own, seen] = [propertiesOf(registered), propertiesOf(drafted)];
  const loosened = Object.entries(seen)
    .filter(([name]) => blamed.has(pointerTo(name)))
    .map(([name, schema]): [string, Json] => {
      const before = Object.hasOwn(own, name) ? own[name] : undefined;
      return [name, before ? { anyOf: [before, withoutHints(schema)] } : schema];
    });

  const { required } = registered;
  return {
    ...registered,
    ...(Array.isArray(required) && {
      required: required.filter((name) => typeof name === 'string' && !blamed.has(pointerTo(name))),
    }),
    properties: { ...own, ...Object.fromEntries(loosened) },
  };
}

const propertiesOf = ({ properties }: JsonObject): JsonObject => (isJsonObject(properties) ? properties : {});

const withoutHints = (schema: Json): Json =>
  isJsonObject(schema) ? Object.fromEntries(Object.entries(schema).filter(([name]) => !isHint(name))) : schema;
