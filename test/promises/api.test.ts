// A program that was written against an earlier release must keep working.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { ok } from '#test/http';
import { openVault } from '#test/vault';

const SNAPSHOT = fileURLToPath(new URL('api.txt', import.meta.url));

interface Schema {
  $ref?: string;
  type?: string;
  enum?: unknown[];
  required?: string[];
  properties?: Record<string, Schema>;
}

interface Operation {
  parameters?: { name: string; in: string; required?: boolean; schema?: Schema }[];
  requestBody?: { content: Record<string, { schema?: Schema }> };
  responses: Record<string, { content?: Record<string, { example?: unknown }> }>;
}

/** The paths to the properties of an example, two deep. */
function propertiesOf(example: unknown, depth = 2): string[] {
  if (Array.isArray(example)) return example.flatMap((item) => propertiesOf(item, depth));
  if (typeof example !== 'object' || !example || depth === 0) return [];
  return Object.entries(example).flatMap(([name, value]) => [
    name,
    ...propertiesOf(value, depth - 1).map((inner) => `${name}.${inner}`),
  ]);
}

/** What an operation takes, demands and gives, in words of which each is a promise. */
function termsOf({ parameters = [], requestBody, responses }: Operation, schemas: Record<string, Schema>): string[] {
  const input = (name: string, { type = 'any', enum: choices = [] }: Schema = {}, isRequired = false) => [
    `${name}:${type}`,
    ...choices.map((choice) => `${name}=${String(choice)}`),
    ...(isRequired ? [`!${name}`] : []),
  ];
  const bodies = Object.entries(requestBody?.content ?? {}).flatMap(([mediaType, { schema }]) => {
    const { properties = {}, required = [] } = schemas[schema?.$ref?.split('/').at(-1) ?? ''] ?? {};
    return [
      `takes:${mediaType}`,
      ...Object.entries(properties).flatMap(([name, each]) => input(`body.${name}`, each, required.includes(name))),
    ];
  });
  const answers = Object.entries(responses).flatMap(([status, { content = {} }]) =>
    status === 'default'
      ? []
      : [
          status,
          ...Object.entries(content).flatMap(([mediaType, { example }]) => [
            `gives:${mediaType}`,
            ...propertiesOf(example).map((name) => `answer.${name}`),
          ]),
        ],
  );
  const given = parameters
    .filter((each) => each.in !== 'path')
    .flatMap(({ name, in: place, schema, required }) => input(`${place}.${name}`, schema, required));
  return [...new Set([...given, ...bodies, ...answers])].map((term) => term.replaceAll(' ', '_')).sort();
}

it('still offers all that the snapshot of the OpenAPI description does, and demands no more', async () => {
  const { paths, components } = await ok((await openVault()).anyone.get('/openapi.json'));
  const now = new Map(
    Object.entries<Record<string, Operation>>(paths).flatMap(([path, operations]) =>
      Object.entries(operations).map(
        ([method, operation]) => [`${method.toUpperCase()} ${path}`, termsOf(operation, components.schemas)] as const,
      ),
    ),
  );

  const breaks = readFileSync(SNAPSHOT, 'utf8')
    .split('\n\n')
    .filter(Boolean)
    .flatMap((entry) => {
      const [route = '', ...lines] = entry.trim().split('\n');
      const [promised, terms] = [lines.flatMap((line) => line.trim().split(' ')), now.get(route)];
      if (!terms) return `${route} is gone`;
      const lost = promised.filter((term) => !term.startsWith('!') && !terms.includes(term));
      const demanded = terms.filter((term) => term.startsWith('!') && !promised.includes(term));
      return [
        ...lost.map((term) => `${route} has lost ${term}`),
        ...demanded.map((term) => `${route} now demands ${term.slice(1)}`),
      ];
    });
  expect(breaks).toEqual([]);

  // Only additions get this far. "vitest -u" makes them promises too.
  const wrapped = (terms: string[]) => terms.join(' ').replace(/(\S.{0,115}|\S+)(?: |$)/g, '\n  $1');
  await expect(
    [...now]
      .map(([route, terms]) => route + wrapped(terms))
      .sort()
      .join('\n\n') + '\n',
  ).toMatchFileSnapshot(SNAPSHOT);
});
