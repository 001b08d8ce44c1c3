// Each operation of the OpenAPI description, from a call that works to ever stranger ones.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ok, pluck } from '#test/http';
import { seeded, soupOf } from '#test/properties';
import { NOTE_SCHEMA, openVault } from '#test/vault';
import { apiTable } from './who-may/api-table.js';
import type { Call } from './who-may/audiences.js';
import { pathOf, worldIn } from './who-may/world.js';

const CASES = Number(process.env.HVAULT_TEST_ROUNDS ?? 12);

interface Schema {
  $ref?: string;
  type?: string;
  enum?: unknown[];
  example?: unknown;
  minimum?: number;
  maximum?: number;
  maxLength?: number;
  properties?: Record<string, Schema>;
}

interface Operation {
  parameters?: { name: string; in: string; schema?: Schema }[];
  requestBody?: { content: Record<string, { schema?: Schema }> };
  responses: Record<string, { content?: object }>;
}

const PIECES = [
  ...' :;,./\\"\'*%_-()[]{}<>&|?#=\n\0'.split(''),
  'a',
  'ż',
  '0',
  '-1',
  '1e99',
  '2024-02-30',
  'title',
  'MNK',
  '__proto__',
  '😀',
];
const anyText = soupOf(PIECES, 8);
const anyJson = fc.oneof(anyText, fc.jsonValue({ maxDepth: 2 }));

/** What the schema allows, what lies at its edges, and anything else. */
function valuesOf({ type, enum: choices = [], example, minimum = 0, maximum = 2 ** 31, maxLength = 300 }: Schema = {}) {
  const edges: Record<string, unknown[]> = {
    integer: [minimum - 1, minimum, 1, maximum, maximum + 1],
    number: [minimum, 0.5, maximum],
    boolean: [true, false],
    array: [[], ['a', 'a']],
    object: [{}],
    string: ['x'.repeat(maxLength), 'x'.repeat(maxLength + 1)],
  };
  // The vault would call the servers that some examples name.
  const examples = example === undefined || /https?:|preset/.test(JSON.stringify(example)) ? [] : [example, example];
  return fc.oneof(
    { weight: 2, arbitrary: fc.constantFrom('', ...choices, ...examples, ...(edges[type ?? ''] ?? [])) },
    anyJson,
  );
}

/** The value with one part, at any depth, replaced or left out. Text and bytes get a piece spliced in. */
function changed(value: unknown): fc.Arbitrary<unknown> {
  if (typeof value === 'string' || value instanceof Uint8Array) {
    const bytes = Buffer.from(value);
    return fc.tuple(fc.nat(bytes.length), fc.nat(3), anyText).map(([at, cut, piece]) => {
      const spliced = Buffer.concat([bytes.subarray(0, at), Buffer.from(piece), bytes.subarray(at + cut)]);
      return typeof value !== 'string' ? spliced : value.startsWith('http') ? piece : spliced.toString();
    });
  }
  const entries = typeof value === 'object' && value ? Object.entries(value) : [];
  if (entries.length === 0) return anyJson;
  return fc
    .constantFrom(...entries)
    .chain(([name, part]) =>
      fc
        .oneof({ weight: 3, arbitrary: changed(part) }, anyJson, fc.constant(undefined))
        .map((other) => Object.assign(structuredClone(value as object), { [name]: other })),
    );
}

const asText = (value: unknown) => Buffer.from(typeof value === 'string' ? value : JSON.stringify(value)).toString();

/** Up to three changes to a call. */
function variantsOf(
  call: Call,
  { parameters = [], requestBody, responses }: Operation,
  schemas: Record<string, Schema>,
) {
  const { properties = {} } =
    schemas[requestBody?.content['application/json']?.schema?.$ref?.split('/').at(-1) ?? ''] ?? {};
  // A stream of events never ends.
  const offered = Object.values(responses).flatMap(({ content = {} }) =>
    Object.keys(content).filter((type) => type !== 'text/event-stream'),
  );
  const withHeader = (name: string, value: unknown) => (each: Call) => ({
    headers: { ...each.headers, [name]: asText(value).replace(/[^ -~]/g, '?') },
  });
  const changes: fc.Arbitrary<(each: Call) => Call>[] = [
    fc.constantFrom('*/*', ...offered).map((type) => withHeader('accept', type)),
    ...parameters.map(({ name, in: place, schema }) =>
      valuesOf(schema).map((value) => {
        const text = encodeURIComponent(asText(value));
        if (place === 'header') return withHeader(name, value);
        return (each: Call) =>
          place === 'path' ? { at: { ...each.at, [name]: text } } : { query: `${each.query ?? ''}&${name}=${text}` };
      }),
    ),
    ...Object.entries(properties).map(([name, schema]) =>
      valuesOf(schema).map((value) => (each: Call) => ({ body: { ...(each.body as object), [name]: value } })),
    ),
    ...(call.body === undefined ? [] : [1, 2, 3].map(() => changed(call.body).map((body) => () => ({ body })))),
  ];
  return fc
    .array(fc.oneof(...changes), { minLength: 1, maxLength: 3 })
    .map((chosen) => chosen.reduce((each, change) => ({ ...each, ...change(each) }), call));
}

it('answers every variant without a 500, and leaves a vault that verifies and projects', async () => {
  const vault = await openVault({ patienceMs: 1000 });
  const world = await worldIn(vault);
  const table = apiTable(world);
  const { paths, components } = await ok(vault.anyone.get('/openapi.json'));
  const operations = Object.entries<Record<string, Operation>>(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({
      method: method.toUpperCase(),
      path: path.replace(/{(\w+)}/g, ':$1'),
      operation,
    })),
  );

  // Before any variant can switch off what a later call is made from.
  const calls: Call[] = [];
  for (const { method, path } of operations) {
    const [[who = 'admin'] = [], given = {}] = table[`${method} ${path}`] ?? [];
    calls.push(typeof given === 'function' ? await given(who) : given);
  }

  const [failures, statuses] = [[] as string[], [] as number[]];
  for (const [index, { method, path, operation }] of operations.entries()) {
    const call = calls[index] ?? {};
    const { seed, numRuns } = seeded(CASES);
    for (const variant of fc.sample(variantsOf(call, operation, components.schemas), {
      seed: 1000 * seed + index,
      numRuns,
    })) {
      const target = pathOf(path, variant, world.parameters);
      const { status, text } = await vault.admin.send(method, target, variant.body, variant.headers);
      statuses.push(status);
      if (status >= 500 && status !== 503)
        failures.push(`${method} ${target} ${JSON.stringify([variant.headers, variant.body])}: ${text}`);
    }
    if (path.endsWith('/pause'))
      await vault.admin.post(pathOf(path.replace(/pause$/, 'resume'), call, world.parameters));
  }

  expect(failures).toEqual([]);
  // Were nearly all refused at the door, this would test the door alone.
  expect(statuses.filter((status) => status < 300).length / statuses.length).toBeGreaterThan(0.2);
  await vault.settled();
  expect(pluck(await vault.projections(), 'parked')).toEqual([0, 0, 0, 0, 0, 0]);
  expect(await ok(vault.admin.post('/v1/verify', {}))).toMatchObject({ ok: true });
});

it('gives no 500 for an odd value in any parameter or field of any route', async () => {
  const vault = await openVault();
  await vault.addFormat('note', NOTE_SCHEMA);
  const path = await vault.put('1');
  const { paths, components } = await ok(vault.anyone.get('/openapi.json'));
  const id = path.split('/').at(-1) ?? '';
  const texts = [
    '',
    ' ',
    '\u0000',
    '\'\\"',
    '-1',
    '1e99',
    '99999999999999999999',
    '__proto__',
    'constructor',
    ':',
    'a:\u0000',
    '0000-01-01',
    'W10',
    'WzEsIlx1MDAwMCIsIngiXQ',
  ];
  const values = [null, true, -1.5, [], [[]], {}, { length: 1 }, ...texts];
  const failures: string[] = [];
  let sent = 0;
  const attempt = async (method: string, target: string, body?: unknown) => {
    sent++;
    if ((await vault.admin.send(method.toUpperCase(), target, body)).status >= 500)
      failures.push(`${method} ${target} ${JSON.stringify(body)}`);
  };

  for (const [template, operations] of Object.entries<object>(paths).filter(([name]) => !name.endsWith('/pause'))) {
    for (const [method, { parameters = [], requestBody }] of Object.entries(operations)) {
      const usual: Record<string, string> = {
        id: method === 'delete' ? id.replace(/^.{8}/, '00000000') : id,
        code: 'MNK',
        name: 'premis',
      };
      const fill = (changes: Record<string, string> = {}) =>
        template.replace(/{(\w+)}/g, (_, name) => changes[name] ?? usual[name] ?? id);
      for (const { name, in: place } of parameters) {
        for (const odd of texts.map(encodeURIComponent)) {
          if (place === 'path') await attempt(method, fill({ [name]: odd }));
          if (place === 'query')
            for (const query of [`${name}=${odd}`, `${name}=${odd}&${name}=1`])
              await attempt(method, `${fill()}?${query}`);
        }
      }
      const { $ref = '', example: whole } = requestBody?.content['application/json']?.schema ?? {};
      const { properties = {} } = components.schemas[$ref.split('/').at(-1)] ?? {};
      const example =
        whole ??
        Object.fromEntries(
          Object.entries<{ example: unknown }>(properties).map(([name, schema]) => [name, schema.example]),
        );
      for (const name of Object.keys(example))
        for (const odd of values) await attempt(method, fill(), { ...example, [name]: odd });
    }
  }
  expect(sent).toBeGreaterThan(2000);
  expect(failures).toEqual([]);
});
