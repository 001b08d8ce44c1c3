import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { shippedFile } from '#libs/release';

const read = (...path: string[]) => readFileSync(shippedFile(...path), 'utf8');
const testsIn = (folder: string) =>
  readdirSync(shippedFile(folder), { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.test.ts'))
    .map((file) => read(folder, file));

it('has a test for each row of docs/limits.md, and a row for each test of a limit', () => {
  const rows = [...read('docs', 'limits.md').matchAll(/^\| (?!Of |-|\*)([^|]+?) +\| /gm)].map(([, name]) => name);
  const sources = ['apps', 'libs', 'projections', 'test'].flatMap(testsIn).join('\n');
  // A test names its limit in its title, or in a comment above it.
  const tested = [...sources.matchAll(/^ *\/\/ Limit: (.+)$|\b(?:it|describe)\((['"])Limit: (.+?)\2,/gm)].map(
    ([, above, , title]) => above ?? title,
  );
  expect(new Set(tested)).toEqual(new Set(rows));
  expect(rows.length).toBeGreaterThan(50);
});
