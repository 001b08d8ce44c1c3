import { isJsonObject, type Json, type JsonObject, pointerTo } from '#libs/vault';

/** Keywords whose schemas judge the very value that their parent judges. */
export const IN_PLACE = ['allOf', 'anyOf', 'oneOf', 'if', 'then', 'else', 'not', 'dependentSchemas', 'dependencies'];
export const OF_ITEMS = ['items', 'prefixItems', 'additionalItems', 'contains', 'unevaluatedItems'];
/** Whether a schema under these keywords applies cannot be told from a value's place, so it can hold no hint. */
export const ONLY_TESTING = ['if', 'not', 'propertyNames', 'unevaluatedProperties'];
const OF_PROPERTIES = ['properties', 'patternProperties', 'additionalProperties', 'unevaluatedProperties'];
const OTHERS = ['propertyNames', '$defs', 'definitions'];
export const HOLDING_SCHEMAS = [...IN_PLACE, ...OF_ITEMS, ...OF_PROPERTIES, ...OTHERS];
const BY_NAME = new Set([
  'dependentSchemas',
  'dependencies',
  'properties',
  'patternProperties',
  '$defs',
  'definitions',
]);

export interface Subschema {
  readonly schema: JsonObject;
  readonly pointer: string;
}

/** The schemas directly under the given keywords. `true` and `false` hold no hints and are left out. */
export function subschemasOf(parent: JsonObject, keywords: readonly string[]): Subschema[] {
  return keywords.flatMap((keyword) => {
    const held = parent[keyword];
    const isCollection = Array.isArray(held) || (BY_NAME.has(keyword) && isJsonObject(held));
    const found: [string, Json | undefined][] = isCollection
      ? Object.entries(held).map(([name, schema]) => [pointerTo(keyword, name), schema])
      : [[pointerTo(keyword), held]];
    return found.flatMap(([pointer, schema]) => (isJsonObject(schema) ? [{ schema, pointer }] : []));
  });
}

/** A schema and all those within it, at any depth. */
export function everySubschema(schema: JsonObject, pointer = ''): Subschema[] {
  const children = subschemasOf(schema, HOLDING_SCHEMAS);
  return [{ schema, pointer }, ...children.flatMap((child) => everySubschema(child.schema, pointer + child.pointer))];
}

/** The given schemas, and all that they lead to by references and by the given keywords. */
export function reachedFrom(
  entries: readonly JsonObject[],
  keywords: readonly string[],
  root: JsonObject,
): Set<JsonObject> {
  const reached = new Set(entries);
  for (const schema of reached) {
    for (const child of subschemasOf(schema, keywords)) reached.add(child.schema);
    reached.add(resolveRef(root, schema.$ref) ?? schema);
  }
  return reached;
}

/** Follows a `$ref` within its own document, by JSON Pointer or by anchor. */
export function resolveRef(root: JsonObject, ref: Json | undefined): JsonObject | undefined {
  if (typeof ref !== 'string' || !ref.startsWith('#')) return undefined;
  const wanted = ref
    .slice(1)
    .replace(/(%[0-9a-f]{2})+/gi, (bytes) => Buffer.from(bytes.replaceAll('%', ''), 'hex').toString());
  return targetsIn(root).get(wanted);
}

const targets = new WeakMap<JsonObject, Map<string, JsonObject>>();

function targetsIn(root: JsonObject): Map<string, JsonObject> {
  const known = targets.get(root);
  if (known) return known;

  const found = new Map<string, JsonObject>();
  for (const { schema, pointer } of everySubschema(root)) {
    found.set(pointer, schema);
    if (typeof schema.$anchor === 'string') found.set(schema.$anchor, schema);
    // That is how draft-07 writes an anchor.
    if (isAnchor(schema.$id)) found.set(schema.$id.slice(1), schema);
  }
  targets.set(root, found);
  return found;
}

export const isAnchor = (id: Json | undefined): id is string => typeof id === 'string' && /^#[A-Za-z]/.test(id);
