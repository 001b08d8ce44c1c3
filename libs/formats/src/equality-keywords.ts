// Ajv's own comparison calls a value's `valueOf` and `toString`, which in a body may be mere properties, and it
// compares every pair of items in a list. These keywords take the place of the three that use it.
import type { FuncKeywordDefinition } from 'ajv/dist/2020.js';
import { isJsonObject } from '#libs/vault';
import { spendOnText } from './steps.js';

const MOST_VALUES_LISTED = 20;

function fingerprintOf(value: unknown): string {
  return JSON.stringify(value, (_, part: unknown) =>
    isJsonObject(part) ? Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1))) : part,
  );
}

function paidFingerprintOf(value: unknown): string {
  const fingerprint = fingerprintOf(value);
  spendOnText(fingerprint);
  return fingerprint;
}

function oneOf(keyword: string, allowedIn: (schema: unknown) => unknown[]): FuncKeywordDefinition {
  return {
    keyword,
    errors: false,
    compile(schema: unknown) {
      const allowed = new Set(allowedIn(schema).map(fingerprintOf));
      return (value: unknown) => allowed.has(paidFingerprintOf(value));
    },
    error: {
      message({ schema }) {
        const allowed = allowedIn(schema);
        const listed = allowed.slice(0, MOST_VALUES_LISTED).map(fingerprintOf).join(', ');
        return allowed.length === 1
          ? `must be ${listed}`
          : `must be one of ${listed}${allowed.length > MOST_VALUES_LISTED ? ', ...' : ''}`;
      },
    },
  };
}

export const EQUALITY_KEYWORDS: readonly FuncKeywordDefinition[] = [
  oneOf('const', (value) => [value]),
  oneOf('enum', (values) => values as unknown[]),
  {
    keyword: 'uniqueItems',
    type: 'array',
    errors: false,
    validate: (wanted: boolean, items: unknown[]) =>
      !wanted || new Set(items.map(paidFingerprintOf)).size === items.length,
    error: { message: 'must not hold an item twice' },
  },
];
