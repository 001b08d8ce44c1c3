import canonicalize from 'canonicalize';
import { expect, it } from 'vitest';
import { canonicalOf } from './canonical.js';

it.each([
  '{"b":[{"z":1,"a":null}],"a":{"é":"\\u2028\\"","E":true,"😀":1,"\\uFB33":2,"":0}}',
  '{"n":[1.0,-0,1e21,1e-7,0.1,123456789012345680000]}',
  '{"a":[{"10":1,"9":2,"!":3}]}',
  '{"b":{"__proto__":{"x":1}},"a":1}',
  '{"toJSON":"text","constructor":1}',
])('writes %s as the library does', (json) => {
  expect(canonicalOf(JSON.parse(json))).toBe(canonicalize(JSON.parse(json)));
});

it('leaves out what is undefined, and does not take an infinite number for null', () => {
  expect(canonicalOf({ b: undefined, a: new Date(0) })).toBe('{"a":"1970-01-01T00:00:00.000Z"}');
  expect(() => canonicalOf(JSON.parse('{"a":[1e999]}'))).toThrow('Infinity');
});
