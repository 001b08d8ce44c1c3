import { expect, it } from 'vitest';
import { objectIdOf, whyNoLocalId } from './identity.js';

it('gives the UUID that another implementation of the documented rule gives', () => {
  expect(objectIdOf('MNK', 'XII-ą')).toBe('336a7f2c-058b-5b1f-8de2-f8f8b0511fc4');
});

it('ignores the case of the code, and outer spaces and composition in the local ID', () => {
  expect(objectIdOf('mnk', ' XII-a\u0328 ')).toBe(objectIdOf('MNK', 'XII-ą'));
});

it.each(['', ' ', '.', ' .. ', 'a\u0000', 'x'.repeat(1001)])(
  'refuses a local ID that no URL or view could carry (%#)',
  (localId) => {
    expect(whyNoLocalId(localId)).toBeTypeOf('string');
  },
);
