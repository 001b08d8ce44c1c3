import { expect, it } from 'vitest';
import type { JsonObject } from '#libs/vault';
import { strictValidator } from './validation.js';

const parts = { type: 'array', items: { $ref: '#' } };
const KINDS = ['series', 'file', 'item'];
const nested = (depth: number, innermost: JsonObject): JsonObject =>
  depth === 0 ? innermost : { kind: 'series', parts: [nested(depth - 1, innermost)] };

// Each level triples the work of a check that tries every branch to its end.
it('judges a deep tree of alternatives', () => {
  const validate = strictValidator({ oneOf: KINDS.map((kind) => ({ properties: { kind: { const: kind }, parts } })) });
  expect(validate(nested(30, { kind: 'item' }))).toEqual([]);
  expect(validate(nested(30, { kind: 'box' }))).toContainEqual({
    pointer: `${'/parts/0'.repeat(30)}/kind`,
    detail: 'must be "item"',
  });
});

it('refuses a tree that the schema would judge without end', () => {
  const validate = strictValidator({ oneOf: KINDS.map((kind) => ({ properties: { parts, kind: { const: kind } } })) });
  expect(validate(nested(30, { kind: 'item' }))).toEqual([
    { pointer: '', detail: expect.stringContaining('nested too deeply') },
  ]);
  expect(validate(nested(5, { kind: 'item' }))).toEqual([]);
});

it('lists every fault under a schema with references', () => {
  const validate = strictValidator({ properties: { kind: { type: 'string' }, parts } });
  expect(validate({ kind: 1, parts: [{ kind: 2 }] }).map(({ pointer }) => pointer)).toEqual(['/kind', '/parts/0/kind']);
});
