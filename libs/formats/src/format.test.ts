import { describe, expect, it } from 'vitest';
import type { JsonObject } from '#libs/vault';
import { Format } from './format.js';
import { faultsOfSchema } from './schema-faults.js';

const formatOf = (...schemas: JsonObject[]) =>
  new Format(
    'f',
    schemas.map((schema, index) => ({
      name: 'f',
      version: index + 1,
      schema,
      hashDiff: '',
      registeredAt: '',
    })),
  );
const withProperties = (properties: JsonObject, rest = {}): JsonObject => ({ type: 'object', properties, ...rest });
const secret = { 'x-private': true };

describe('judging a body', () => {
  it('points at every fault, and at a missing or surplus property itself', () => {
    const format = formatOf(
      withProperties(
        { 'a/b': { type: 'string' }, list: { items: { type: 'integer' } } },
        { required: ['name'], additionalProperties: false },
      ),
    );
    const faults = format.faultsOf({ 'a/b': 1, list: [1, 'x'], other: 1 });
    expect(faults.map(({ pointer }) => pointer).sort()).toEqual(['/a~1b', '/list/1', '/name', '/other']);
  });

  it('compares values whatever their properties are called, and in whatever order', () => {
    const format = formatOf(withProperties({ parts: { uniqueItems: true }, kind: { enum: [{ a: 1, b: 2 }, 'x'] } }));
    expect(format.faultsOf({ parts: [{ valueOf: 1 }, { valueOf: 2 }], kind: { b: 2, a: 1 } })).toEqual([]);
    expect(
      format.faultsOf({
        parts: [
          { toString: 1, n: 1 },
          { n: 1, toString: 1 },
        ],
        kind: { valueOf: 1 },
      }),
    ).toEqual([
      { pointer: '/parts', detail: 'must not hold an item twice' },
      { pointer: '/kind', detail: 'must be one of {"a":1,"b":2}, "x"' },
    ]);
  });

  it('reads by the newest version that accepts it', () => {
    const format = formatOf({ required: ['old'] }, { required: ['new'] });
    expect([{ old: 1 }, { old: 1, new: 1 }, {}].map((body) => format.read(body as JsonObject)?.version)).toEqual([
      1,
      2,
      undefined,
    ]);
  });

  it('lets only a table give one value for a list and text for a number, and leaves the body as it is', () => {
    const format = formatOf(withProperties({ tags: { type: 'array' }, year: { type: 'integer' } }));
    const row = { tags: 'one', year: '0042' };
    expect(format.read(row)).toBeUndefined();
    expect(format.read(row, 'table')?.publicBody).toEqual({ tags: 'one', year: '0042' });
    expect(format.read({ year: 'no date' }, 'table')).toBeUndefined();
  });
});

describe('what is public', () => {
  it.each<[string, JsonObject]>([
    ['a property', withProperties({ gift: withProperties({ donor: secret }) })],
    ['the items of a list', withProperties({ gift: { items: withProperties({ donor: secret }) } })],
    [
      'a reference',
      withProperties({ gift: { $ref: '#/$defs/gift' } }, { $defs: { gift: withProperties({ donor: secret }) } }),
    ],
    [
      'an anchor',
      withProperties({ gift: { $ref: '#g' } }, { $defs: { gift: { $anchor: 'g', properties: { donor: secret } } } }),
    ],
    [
      'a branch not taken',
      withProperties({ gift: { anyOf: [true, { required: ['x'], properties: { donor: secret } }] } }),
    ],
    ['a pattern', withProperties({ gift: { patternProperties: { '^don': secret } } })],
    ['other properties', withProperties({ gift: { properties: { year: {} }, additionalProperties: secret } })],
    [
      'other properties in another branch',
      withProperties({
        gift: { allOf: [{ properties: { donor: {} } }, { properties: { year: {} }, additionalProperties: secret }] },
      }),
    ],
  ])('leaves out what is marked private in %s', (_, schema) => {
    const body = { gift: { donor: 'Secret', year: 1950 } };
    const format = formatOf(schema);
    const reading = JSON.stringify(schema).includes('"items"') ? format.read({ gift: [body.gift] }) : format.read(body);
    expect([reading?.publicBody.gift].flat()).toEqual([{ year: 1950 }]);
  });

  it('leaves out what any version marks private', () => {
    const format = formatOf({}, withProperties({ donor: secret }, { required: ['absent'] }));
    expect(format.read({ donor: 'Secret', year: 1 })).toMatchObject({ version: 1, publicBody: { year: 1 } });
    expect(format.read({ donor: 'Secret' })?.publicBody).toEqual({});
  });

  it('shows only the declared properties of a kept record', () => {
    const format = formatOf(withProperties({ medium: {} }));
    expect(format.read({ medium: 'oak', price: '9' }, 'table')?.publicBody).toEqual({ medium: 'oak' });
  });

  it('knows which versions take something from the public', () => {
    const [plain, wider] = [withProperties({ a: {} }), withProperties({ a: { 'x-facet': true }, b: {} })];
    const format = formatOf(plain, wider, withProperties({ a: {}, b: secret }), withProperties({ b: secret }));
    expect([1, 2, 3, 4].map((version) => format.narrowsAt(version))).toEqual([false, false, true, true]);
  });

  it('knows that a second use of a private definition takes something from the public', () => {
    const $defs = { gift: withProperties({ donor: secret }) };
    const gift = { $ref: '#/$defs/gift' };
    const format = formatOf(
      withProperties({ a: gift, b: {} }, { $defs }),
      withProperties({ a: gift, b: gift }, { $defs }),
    );
    expect(format.narrowsAt(2)).toBe(true);
  });
});

it('finds hinted values at any depth, also through a recursive schema', () => {
  const format = formatOf(
    withProperties({ name: { 'x-facet': true }, parts: { items: { $ref: '#' } }, notes: { 'x-search': true } }),
  );
  const values = format
    .read({ name: ' top ', parts: [{ parts: [{ name: 7 }] }], notes: { any: ['word'] }, other: 'x' })
    ?.values();
  expect(values?.map(({ path, text }) => `${path.join('.')}=${text}`)).toEqual([
    'name=top',
    'parts.parts.name=7',
    'notes.any=word',
  ]);
});

it.each<[JsonObject, string]>([
  [{ type: 'thing' }, '/type'],
  [{ $schema: 'http://json-schema.org/draft-04/schema#' }, '/$schema'],
  [withProperties({ a: { $ref: 'https://schemas.test/a.json' } }), '/properties/a/$ref'],
  [withProperties({ a: { $ref: '#/$defs/absent' } }), '/properties/a/$ref'],
  [{ allOf: [{ $ref: '#' }] }, '/allOf/0/$ref'],
  [withProperties({ a: { pattern: '(' } }), '/properties/a/pattern'],
  [withProperties({ a: { pattern: '^(?!x)' } }), '/properties/a/pattern'],
  [{ patternProperties: { '(a)\\1': {} } }, '/patternProperties'],
  [withProperties({ a: { 'x-facet': 'yes' } }), '/properties/a/x-facet'],
  [withProperties({ a: { 'x-rdf': 'no IRI' } }), '/properties/a/x-rdf'],
  [withProperties({ a: { 'x-rdf': 'http://terms.test/123' } }), '/properties/a/x-rdf'],
  [withProperties({ a: { 'x-rdf': { path: 'E55_Type' } } }), '/properties/a/x-rdf'],
  [{ if: { properties: { donor: secret } } }, '/if/properties/donor/x-private'],
  [
    { if: { $ref: '#/$defs/c' }, $defs: { c: { properties: { donor: secret } } } },
    '/$defs/c/properties/donor/x-private',
  ],
  [{ unevaluatedProperties: secret }, '/unevaluatedProperties/x-private'],
  [withProperties({ donor: { 'x-privat': true } }), '/properties/donor/x-privat'],
  ...['x-pirvate', 'private', 'x-serach', 'x-fcaet', 'x-facte', 'x-rfd'].map((slip): [JsonObject, string] => [
    { [slip]: true },
    `/${slip}`,
  ]),
  [{ properties: { donor: {}, ...secret } }, '/properties'],
  [{ 'x-rdf': 'dcterm:medium' }, '/x-rdf'],
  [{ 'x-rdf': { predicate: 'dcterms:date', datatype: 'xsd:dat' } }, '/x-rdf'],
  [withProperties({ gift: { type: 'object', donor: secret } }), '/properties/gift/donor'],
  [withProperties({ a: { 'x-rdf': 'rdf:about' } }), '/properties/a/x-rdf'],
  [{ required: [{ valueOf: 1 }] } as JsonObject, '/required/0'],
  [{ $async: true }, '/$async'],
])('refuses the schema %j at %s', (schema, pointer) => {
  expect(new Set(faultsOfSchema(schema).map((fault) => fault.pointer))).toEqual(new Set([pointer]));
});

it('leaves a schema its own keywords', () => {
  expect(faultsOfSchema({ 'x-ref': 1, 'x-order': 2, 'x-label': 'a', 'x-format': 'b', 'x-source': 'c' })).toEqual([]);
});

it('reads draft-07 by its own rules, hints included', () => {
  const schema = {
    $schema: 'http://json-schema.org/draft-07/schema#',
    definitions: { hidden: { $id: '#hidden', ...secret } },
    properties: {
      pair: { items: [{ type: 'string', 'x-facet': true }], additionalItems: false },
      donor: { $ref: '#hidden' },
    },
    dependencies: { gift: ['donor'], pair: { properties: { price: secret } } },
  };
  const format = formatOf(schema);
  expect(faultsOfSchema(schema)).toEqual([]);
  expect(
    format
      .faultsOf({ pair: [1], gift: true })
      .map(({ pointer }) => pointer)
      .sort(),
  ).toEqual(['/donor', '/pair/0']);
  const reading = format.read({ pair: ['a'], donor: 'b', price: 1 });
  expect([reading?.publicBody, reading?.values().length]).toEqual([{ pair: ['a'] }, 1]);
});
