import { expect, it } from 'vitest';
import { triplesIn } from './turtle.js';

const read = (turtle: string) => triplesIn(turtle, 'http://x.test/o', 'http://x.test/o#b');
const many = (count: number, item: (n: number) => string) => Array.from({ length: count }, (_, n) => item(n));

it('names blank nodes the same each time', () => {
  const turtle = '<> <p> [ <q> "a"@pl ], _:x .';
  expect(read(turtle)).toEqual(read(turtle));
  expect(read(turtle).map((triple) => triple.map(({ id }) => id.replace('http://x.test/', '')).join(' '))).toEqual([
    'o#b1 q "a"@pl',
    'o p o#b1',
    'o p o#b2',
  ]);
});

// Limit: Turtle in an annotation
it.each([
  [`@prefix a: <urn:${'x'.repeat(3000)}> . <> <p> a:1 .`, 'an IRI is longer'],
  [`@prefix a: <urn:${'x'.repeat(1900)}> . <> <p> ${many(5000, (n) => `a:${n}`).join()} .`, 'more than 8 MiB'],
  [many(21, () => '@base <a/> .').join(''), 'more than 20 bases'],
  [`<> <p> ${many(10_001, String).join()} .`, 'more than 10000 triples'],
  [' '.repeat(2 ** 20 + 1), 'longer than 1 MiB'],
  ['<> <http://x.test/1> 1 .', 'RDF/XML cannot write'],
])('refuses what would swell, or what a syntax could not carry (%#)', (turtle, cause) => {
  expect(() => read(turtle)).toThrow(cause);
});
