import { expect, it } from 'vitest';
import { hunksOf } from './hunks.js';

const shown = (before: string, after: string) =>
  hunksOf(before.split(''), after.split('')).map((hunk) =>
    'skipped' in hunk ? hunk.skipped : `${hunk.before}|${hunk.after}`,
  );

it('sets what has changed side by side, and folds what is far from it', () => {
  expect(shown('abcdeXfghijkl', 'abcdeYfghijklZ')).toEqual([
    3,
    'd|d',
    'e|e',
    'X|Y',
    'f|f',
    'g|g',
    3,
    'k|k',
    'l|l',
    '|Z',
  ]);
  expect(shown('Xabc', 'abc')).toEqual(['X|', 'a|a', 'b|b', 'c|c']);
});

it('shows whole what has too little in common', () => {
  expect(shown('a'.repeat(300), 'b'.repeat(300))).toHaveLength(1);
});
