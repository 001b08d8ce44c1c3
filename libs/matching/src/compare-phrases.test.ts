import { expect, it, vi } from 'vitest';
import { comparePhrases, type Words } from './compare-phrases.js';
import { readName } from './reading.js';

function compared(text: string) {
  const alikesOf = vi.fn<Words['alikesOf']>((word) => new Map([[word, { isSame: true }]]));
  const differences = comparePhrases(readName(text), readName('oil'), { alikesOf, has: () => true });
  return { isAlike: !!differences, wordsLookedUp: alikesOf.mock.calls.length };
}

it('looks up no word of a text that is too long to share half of its words with the name', () => {
  expect(compared('oil on canvas')).toEqual({ isAlike: true, wordsLookedUp: 3 });
  expect(compared('oil on oak panel')).toEqual({ isAlike: false, wordsLookedUp: 0 });
});
