import { type Fault, type JsonObject, pointerTo } from '#libs/vault';
import { whyNoHint } from './hints.js';
import { idleHintsIn } from './idle-hints.js';
import { misplacedHintsIn } from './misplaced-hints.js';
import { patternOf } from './patterns.js';
import { everySubschema, IN_PLACE, isAnchor, reachedFrom, resolveRef, type Subschema } from './subschemas.js';
import { misplacedTiesIn } from './ties.js';
import {
  type Dialect,
  dialectOf,
  DIALECTS,
  lenientValidator,
  newAjv,
  strictValidator,
  type Validator,
  validatorOf,
} from './validation.js';

/** With these, a hint could apply to a value without being found for it. */
const UNSUPPORTED = ['$async', '$dynamicRef', '$dynamicAnchor', '$recursiveRef'];

const metaValidators: Partial<Record<Dialect, Validator>> = {};

/** A registered schema stays for ever and is compiled at every start, so all that can go wrong with it must show here. */
export function faultsOfSchema(root: JsonObject): Fault[] {
  const dialect = dialectOf(root) ?? 'current';
  const metaValidator = (metaValidators[dialect] ??= validatorOf(newAjv(dialect).compile({ $ref: DIALECTS[dialect] })));
  const faults = [
    ...metaValidator(root),
    ...everySubschema(root).flatMap((subschema) => faultsAt(subschema, root)),
    ...idleHintsIn(root),
  ];
  if (!dialectOf(root)) {
    faults.unshift({
      pointer: '/$schema',
      detail: `must be ${DIALECTS.current} or ${DIALECTS.draft07}, or be left out`,
    });
  }
  if (faults.length > 0) return faults;

  try {
    strictValidator(root);
    lenientValidator(root);
    return [...misplacedHintsIn(root), ...misplacedTiesIn(root)];
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    return [{ pointer: '', detail: `cannot be compiled: ${error.message}` }];
  }
}

function faultsAt({ schema, pointer }: Subschema, root: JsonObject): Fault[] {
  const whyNot = (keyword: string): string | undefined => {
    if (UNSUPPORTED.includes(keyword)) return 'is not supported in a format';
    if (keyword === '$id' && schema !== root && !isAnchor(schema.$id)) return 'may stand only at the top of a format';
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

function whyNoRef(schema: JsonObject, root: JsonObject): string | undefined {
  const target = resolveRef(root, schema.$ref);
  if (!target) return 'must lead to a schema within this one, such as "#/$defs/name"; nothing is fetched';
  const isLoop = reachedFrom([target], IN_PLACE, root).has(schema);
  return isLoop ? 'leads back to itself without entering a property or an item' : undefined;
}

function whyNoPatterns(patterns: readonly unknown[]): string | undefined {
  try {
    for (const pattern of patterns) if (typeof pattern === 'string') patternOf(pattern);
    return undefined;
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    return `is not a regular expression that a format can use (${error.message})`;
  }
}
