import { type Fault, type JsonObject, pointerTo } from '#libs/vault';
import { isHint, whyNoHint } from './hints.js';
import { everySubschema, IN_PLACE, ONLY_TESTING, resolveRef, type Subschema, subschemasOf } from './subschemas.js';
import { faultsOf, lenientValidator, newAjv, strictValidator } from './validation.js';

const DIALECT = 'https://json-schema.org/draft/2020-12/schema';
/** With these, a hint could apply to a value without being found for it. */
const UNSUPPORTED = ['$async', '$dynamicRef', '$dynamicAnchor', '$recursiveRef', 'dependencies'];

let metaValidator: ReturnType<typeof newAjv> | undefined;

/** A registered schema stays for ever and is compiled at every start, so all that can go wrong with it must show here. */
export function faultsOfSchema(root: JsonObject): Fault[] {
  metaValidator ??= newAjv();
  const faults = metaValidator.validate(DIALECT, root) ? [] : faultsOf(metaValidator.errors);
  if (root.$schema !== undefined && root.$schema !== DIALECT && root.$schema !== `${DIALECT}#`) {
    faults.push({ pointer: '/$schema', detail: `must be ${DIALECT}, or be left out` });
  }
  faults.push(...everySubschema(root).flatMap((subschema) => faultsAt(subschema, root)));
  faults.push(...idleHintsIn(root));
  if (faults.length > 0) return faults;

  try {
    strictValidator(root);
    lenientValidator(root);
    return [];
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    return [{ pointer: '', detail: `cannot be compiled: ${error.message}` }];
  }
}

function faultsAt({ schema, pointer }: Subschema, root: JsonObject): Fault[] {
  const whyNot = (keyword: string): string | undefined => {
    if (UNSUPPORTED.includes(keyword)) return 'is not supported in a format';
    if (keyword === '$id' && schema !== root) return 'may stand only at the top of a format';
    if (keyword === '$ref') return whyNoRef(schema, root);
    if (keyword === 'pattern') return whyNoPatterns([schema.pattern]);
    if (keyword === 'patternProperties') return whyNoPatterns(Object.keys(schema.patternProperties ?? {}));
    return whyNoHint(keyword, schema[keyword] ?? null);
  };
  return Object.keys(schema).flatMap((keyword) => {
    const detail = whyNot(keyword);
    return detail ? [{ pointer: pointer + pointerTo(keyword), detail }] : [];
  });
}

/** An admin who marks something private there must not believe that it is. */
function idleHintsIn(root: JsonObject): Fault[] {
  const tests = everySubschema(root).flatMap(({ schema, pointer }) =>
    subschemasOf(schema, ONLY_TESTING).flatMap((test) => everySubschema(test.schema, pointer + test.pointer)),
  );
  const detail = `has no effect under ${ONLY_TESTING.join(', ')}; put it where the property is declared`;
  return tests.flatMap(({ schema, pointer }) =>
    Object.keys(schema)
      .filter(isHint)
      .map((hint) => ({ pointer: pointer + pointerTo(hint), detail })),
  );
}

function whyNoRef(schema: JsonObject, root: JsonObject): string | undefined {
  const target = resolveRef(root, schema.$ref);
  if (!target) return 'must lead to a schema within this one, such as "#/$defs/name"; nothing is fetched';

  const reached = new Set([target]);
  for (const next of reached) {
    for (const child of subschemasOf(next, IN_PLACE)) reached.add(child.schema);
    reached.add(resolveRef(root, next.$ref) ?? next);
  }
  return reached.has(schema) ? 'leads back to itself without entering a property or an item' : undefined;
}

function whyNoPatterns(patterns: readonly unknown[]): string | undefined {
  try {
    for (const pattern of patterns) if (typeof pattern === 'string') RegExp(pattern, 'u');
    return undefined;
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    return `is not a regular expression (${error.message})`;
  }
}
