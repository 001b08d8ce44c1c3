import { expect, it } from 'vitest';
import { upcast } from './event-types.js';

const upcasters = {
  Named: [(data: object) => ({ ...data, second: true }), (data: object) => ({ ...data, third: true })],
};

it('takes stored data through each later version', () => {
  expect(upcast({ type: 'Named', schemaVersion: 1, data: {} }, upcasters)).toEqual({ second: true, third: true });
  expect(upcast({ type: 'Named', schemaVersion: 2, data: {} }, upcasters)).toEqual({ third: true });
});

it('does not guess at an event from a later release', () => {
  expect(() => upcast({ type: 'Named', schemaVersion: 4, data: {} }, upcasters)).toThrow('newer Heritage Vault');
  expect(() => upcast({ type: 'Unheard', schemaVersion: 1, data: {} }, upcasters)).toThrow('newer Heritage Vault');
});
