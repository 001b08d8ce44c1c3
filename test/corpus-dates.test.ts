import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { expect, it } from 'vitest';
import { boundsOf } from '#libs/dates';
import { corpusFile } from '#test/corpus';

it("gives bounds to 99% of Tate's dates that hold a year, and mostly the first year that Tate gives", async (context) => {
  const file = gunzipSync(readFileSync(corpusFile(context, 'records/large/tate-artworks.csv.gz')));
  const rows = parse<Record<string, string>>(file, { columns: true })
    .map(({ dateText: value = '', startYear }) => ({ value, startYear, bounds: boundsOf({ value }) }))
    .filter(({ value }) => /\d{4}/.test(value));
  const unread = rows.filter(({ bounds }) => !bounds).map(({ value }) => value);
  const comparable = rows.filter(({ bounds, startYear }) => bounds?.earliest && startYear);
  const agreeing = comparable.filter(({ bounds, startYear }) => bounds?.earliest?.year === Number(startYear));

  await context.annotate(
    `${unread.length} of ${rows.length} have no bounds: ${[...new Set(unread)].join(' | ')}. ${agreeing.length} of ${comparable.length} agree.`,
  );
  expect(unread.length / rows.length).toBeLessThan(0.01);
  expect(agreeing.length / comparable.length).toBeGreaterThan(0.99);
});
