import { expect, it } from 'vitest';
import { isPublicAddress, isWithin, subscriberOf } from './index.js';

it.each([
  ['192.0.2.7', ['192.0.2.0/24'], true],
  ['::ffff:192.0.2.7', ['192.0.2.7'], true],
  ['192.0.3.7', ['192.0.2.0/24', '::/0'], false],
  ['2001:db8::1', ['0.0.0.0/0', '2001:db8::/48'], true],
  ['no address', ['0.0.0.0/0'], false],
])('%s within %j is %s', (address, networks, expected) => {
  expect(isWithin(address, networks)).toBe(expected);
});

it('takes no private, local or mapped private address for a public one', () => {
  const addresses = [
    '10.1.2.3',
    '127.0.0.1',
    '169.254.0.1',
    '100.64.0.1',
    '::1',
    'fd00::1',
    '::ffff:10.1.2.3',
    '1.2.3.4',
  ];
  expect(addresses.filter(isPublicAddress)).toEqual(['1.2.3.4']);
});

it('counts a /64 as one subscriber', () => {
  expect(new Set(['2001:db8::1', '2001:db8::ffff:2', '2001:db8:0:1::1'].map(subscriberOf)).size).toBe(2);
});
