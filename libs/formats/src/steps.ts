// Checking a body uses up steps. They are counted and not timed, so the verdict is the same on every machine.
import type { FuncKeywordDefinition } from 'ajv/dist/2020.js';
import { isJsonObject, type JsonObject } from '#libs/vault';
import { everySubschema } from './subschemas.js';

const MOST_STEPS = 5_000_000;
const CHARACTERS_A_STEP = 20;
const METERED = 'hv:metered';

let stepsLeft = Infinity;

/** Runs a check, which throws once it has spent too many steps. */
export function withinSteps<Result>(check: () => Result): Result {
  stepsLeft = MOST_STEPS;
  try {
    return check();
  } finally {
    stepsLeft = Infinity;
  }
}

export function spend(steps: number, excuse = 'it is too large, or nested too deeply, for this schema'): void {
  stepsLeft -= steps;
  if (stepsLeft < 0) throw new RangeError(excuse);
}

export function spendOnText({ length }: string): void {
  spend(length / CHARACTERS_A_STEP);
}

/** A copy in which every subschema spends steps by `meter`. */
export function metered(schema: JsonObject): JsonObject {
  const copy = JSON.parse(JSON.stringify(schema)) as JsonObject;
  for (const subschema of everySubschema(copy)) Object.assign(subschema.schema, { [METERED]: true });
  return copy;
}

/** The keyword that spends so many steps on each value that a subschema judges, and more on a large one. */
export function meter(stepsEach: number): FuncKeywordDefinition {
  const validate = (value: unknown): boolean => {
    if (typeof value === 'string') spendOnText(value);
    spend(stepsEach + (Array.isArray(value) ? value.length : isJsonObject(value) ? Object.keys(value).length : 0));
    return true;
  };
  return { keyword: METERED, before: '$ref', schema: false, errors: false, validate };
}
