import { expect, it } from 'vitest';
import type { JsonObject } from '#libs/vault';
import { fieldValuesOf } from './field-values.js';
import { Format } from './format.js';
import { faultsOfSchema } from './schema-faults.js';

const tied = { 'x-vocabulary': 'aat' };
const on = (schema: JsonObject): JsonObject => ({ properties: { a: schema } });

it.each<[JsonObject, string]>([
  [on({ 'x-vocabulary': true }), '/properties/a/x-vocabulary must be the name of one vocabulary'],
  [on({ 'x-vocabulary': 'http://vocab.example/aat/' }), '/properties/a/x-vocabulary must be the name'],
  [on({ 'x-vocab': 'aat' }), '/properties/a/x-vocab is no hint; write x-vocabulary'],
  [on({ vocabulary: 'aat' }), '/properties/a/vocabulary is no hint; write x-vocabulary'],
  [on({ not: tied }), '/properties/a/not/x-vocabulary has no effect under'],
  [{ properties: tied }, '/properties holds x-vocabulary as if it were a property'],
  [tied, '/x-vocabulary has no effect at the top'],
  [on({ ...tied, type: 'boolean' }), '/properties/a/x-vocabulary must stand on a text'],
  [on({ ...tied, items: { properties: { name: {} } } }), '/properties/a/x-vocabulary must stand on a text'],
  [on({ ...tied, items: { 'x-vocabulary': 'tgn' } }), '/properties/a/x-vocabulary must be the only vocabulary'],
])('refuses %j', (schema, fault) => {
  expect(faultsOfSchema(schema).map(({ pointer, detail }) => `${pointer} ${detail}`)).toContainEqual(
    expect.stringContaining(fault),
  );
});

it.each<JsonObject>([
  on({ ...tied, type: ['string', 'null'] }),
  on({ ...tied, type: 'array', items: { type: 'object', properties: { value: {} } } }),
  { $vocabulary: {}, $defs: { term: tied }, ...on({ $ref: '#/$defs/term' }) },
])('takes %j', (schema) => {
  expect(faultsOfSchema(schema)).toEqual([]);
});

it('ties the text and the role of a described value, each by its own hint', () => {
  const schema = on({ properties: { value: tied, role: { 'x-vocabulary': 'roles' } } });
  const format = new Format('f', [{ name: 'f', version: 1, schema, hashDiff: '', registeredAt: '' }]);
  const reading = format.read({ a: { value: 'oak', role: 'support', lang: 'en' } });
  expect(reading && fieldValuesOf(reading)).toMatchObject([
    { field: 'f.a', text: 'oak', vocabulary: 'aat' },
    { field: 'f.a.role', text: 'support', vocabulary: 'roles' },
  ]);
});
