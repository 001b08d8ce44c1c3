import fc from 'fast-check';
import { expect, it } from 'vitest';
import { seeded } from '#test/properties';
import type { Fact } from '../fact.js';
import { type ObjectEvent, objectStreamOf } from './events.js';
import { evolveOutline, isOpenTo } from './outline.js';
import { objectAfter } from './state.js';

const REGISTERED = { type: 'ObjectRegistered', data: { institution: 'MNK', localId: '1', dataset: 'MNK' } };
const anyKey = fc.constantFrom(undefined, 'a', 'b');
const anyEvent = fc.record({
  type: fc.constantFrom('ObjectWithdrawn', 'ObjectReinstated', 'ObjectRestricted', 'RestrictionLifted', 'ObjectMoved'),
  data: fc.constant({}),
  idempotencyKey: anyKey,
});

it('is open to a post just when the whole object stands, is public and has not seen its key', () => {
  fc.assert(
    fc.property(fc.array(anyEvent), anyKey, (events, key) => {
      const stream = objectStreamOf('0b0e3c0d-5a53-5d0b-9d6c-1f4f8c2a7e11');
      const facts = [REGISTERED, ...events].map(
        (event, revision) => ({ ...event, stream, revision }) as Fact<ObjectEvent>,
      );
      const object = objectAfter(facts);
      const isOpen = !object?.withdrawn && !object?.restriction && !object?.receipts.has(key ?? '');
      expect(isOpenTo(facts.reduce(evolveOutline, undefined), key)).toBe(isOpen);
    }),
    seeded(300),
  );
});
