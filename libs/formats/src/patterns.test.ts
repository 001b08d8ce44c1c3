import { expect, it } from 'vitest';
import { patternOf } from './patterns.js';
import { strictValidator } from './validation.js';

const TEXTS = [
  '',
  'a',
  'abc',
  'Łódź',
  'A-12',
  'a b',
  'a\u00a0b',
  'a\r',
  'a\n',
  '😀',
  '1.5',
  'Ωμέγα',
  'a.b',
  '\\s',
  '/]',
];

it.each(
  String.raw`^[A-Z]{1,3}-\d+$ ^\S+$ a\s+b ^.+$ ^[\s\S]*$ ^[^]?$ ^[^\s]+$ ^\p{L}+$ ^\p{Script=Greek}+$ ^(?<n>\d+)(?:\.\d+)?$ ^[.]|b$
  ^\u0141.+ ^\u{1F600}+$ \\s+ ^[/\]]+$ \bb+ ^[(?=]*a`.split(/\s+/),
)('matches %s as JavaScript does', (source) => {
  const native = new RegExp(source, 'u');
  expect(TEXTS.filter((text) => patternOf(source).test(text))).toEqual(TEXTS.filter((text) => native.test(text)));
});

// With backtracking, none of these would ever end.
it.each(['^(a+)+$', '^(a|a)*$', '^(\\w+\\s?)*$'])('judges text that is made to stall %s', (pattern) => {
  const text = `${'a'.repeat(5000)}!`;
  const validate = strictValidator({ properties: { text: { pattern } }, patternProperties: { [pattern]: true } });
  expect(validate({ text, [text]: 1 })).toEqual([{ pointer: '/text', detail: `must match pattern "${pattern}"` }]);
});

it('judges text that is made to stall the format "url"', () => {
  const validate = strictValidator({ items: { format: 'url' } });
  expect(validate(['https://example.org/a?b', `http://${'a:a@'.repeat(200_000)} `, 'example.org'])).toEqual([
    { pointer: '/1', detail: 'must match format "url"' },
    { pointer: '/2', detail: 'must match format "url"' },
  ]);
});

// Limit: Checking a body against its format
it('refuses a body that would take a large pattern too long, and judges the next afresh', () => {
  const validate = strictValidator({ items: { pattern: '[a-z]{900}!' } });
  expect(validate(Array(100).fill('a'.repeat(500)))).toEqual([
    { pointer: '', detail: expect.stringContaining('too much text') },
  ]);
  expect(validate([`${'a'.repeat(900)}!`])).toEqual([]);
});
