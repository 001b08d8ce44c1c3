import { expect, it } from 'vitest';
import { readJson } from './index.js';

const read = (text: string) => readJson(Buffer.from(text));

it('points at each value that cannot be kept, wherever it lies', () => {
  const { faults } = read(
    String.raw`{"a":[1,{},[],{"b~/":"x\u0000"},"\"\\",9007199254740993],"k\ud800":1e400,"n":0.12345678901234567890}`,
  );
  expect(faults.map(({ pointer }) => pointer)).toEqual(['/a/3/b~0~1', '/a/5', '/k\ud800', '/k\ud800', '/n']);
});

it('passes emoji, tabs, line ends, exact numbers and a byte-order mark', () => {
  expect(read('\uFEFF{"a":"\\ud83d\\ude00\\t\\r\\n","b":[9007199254740991,1.50,-0.1,1e3,true,null]}')).toEqual({
    value: { a: '😀\t\r\n', b: [9007199254740991, 1.5, -0.1, 1000, true, null] },
    faults: [],
  });
});

it.each([
  ['', 'empty'],
  ['{"a":', 'not JSON'],
  ['{"a":1,"\\u0061":2}', 'twice'],
  ['['.repeat(65) + ']'.repeat(65), 'nested deeper than 64'],
])('refuses what it cannot read (%#)', (text, cause) => {
  expect(() => read(text)).toThrow(cause);
});

it.each([
  ['6.022e23', true],
  ['9007199254740992', true],
  ['-0.0', true],
  ['100.0e-2', true],
  ['1e-400', false],
  ['-9007199254740993.0', false],
])('knows whether %s can be kept exactly', (digits, isExact) => {
  expect(read(digits).faults).toHaveLength(isExact ? 0 : 1);
});

it('refuses bytes that are not UTF-8', () => {
  expect(() => readJson(Buffer.from([0x22, 0xb3, 0x22]))).toThrow('not valid UTF-8');
});
