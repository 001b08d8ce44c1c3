import { type Fault, isJsonObject, type Json, type JsonObject, pointerTo } from '#libs/vault';
import { hintMeantBy, isHint } from './hints.js';
import { everySubschema, HOLDING_SCHEMAS, ONLY_TESTING, reachedFrom, subschemasOf } from './subschemas.js';

const DEFINING = ['$defs', 'definitions'];
const HOLDING_DATA = ['const', 'enum', 'default', 'examples'];

/** Hints that would have no effect. An admin who has marked something private must not wrongly believe that it is. */
export function idleHintsIn(root: JsonObject): Fault[] {
  const all = everySubschema(root);
  const applying = HOLDING_SCHEMAS.filter((keyword) => !DEFINING.includes(keyword));
  const tests = all.flatMap(({ schema }) => subschemasOf(schema, ONLY_TESTING).map((test) => test.schema));
  const tested = reachedFrom(tests, applying, root);
  const described = reachedFrom(
    [root],
    applying.filter((keyword) => !ONLY_TESTING.includes(keyword)),
    root,
  );

  const whyIdle = (schema: JsonObject, keyword: string): string | undefined => {
    if (isHint(keyword)) {
      const isIdle = tested.has(schema) && !described.has(schema);
      return isIdle
        ? `has no effect under ${ONLY_TESTING.join(', ')}; put it where the property is declared`
        : undefined;
    }
    const meant = hintMeantBy(keyword);
    if (meant) return `is no hint; write ${meant}`;
    const misplaced = keyword === 'properties' && misplacedIn(schema[keyword]);
    if (misplaced) return `holds ${misplaced} as if it were a property; put it in the property's own schema`;
    const isKnown = HOLDING_SCHEMAS.includes(keyword) || HOLDING_DATA.includes(keyword);
    return !isKnown && holdsHint(schema[keyword])
      ? 'is no keyword, so the hints in it have no effect; is "properties" missing?'
      : undefined;
  };
  return all.flatMap(({ schema, pointer }) =>
    Object.keys(schema).flatMap((keyword) => {
      const detail = whyIdle(schema, keyword);
      return detail ? [{ pointer: pointer + pointerTo(keyword), detail }] : [];
    }),
  );
}

function misplacedIn(properties: Json | undefined): string | undefined {
  return Object.entries(isJsonObject(properties) ? properties : {}).find(
    ([name, value]) => isHint(name) && (value === true || typeof value === 'string'),
  )?.[0];
}

function holdsHint(value: Json | undefined): boolean {
  if (Array.isArray(value)) return value.some(holdsHint);
  return isJsonObject(value) && Object.entries(value).some(([key, child]) => isHint(key) || holdsHint(child));
}
