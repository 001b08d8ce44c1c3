import { expect, it } from 'vitest';
import { corpusFile } from '#test/corpus';
import { measureMatching } from '../bench/matching-measure.js';

it("matches Tate's artists at 99% precision and 95% recall, also when a fifth of them are unknown", async (context) => {
  const measures = await measureMatching(
    corpusFile(context, 'records/csv/tate-artists.csv'),
    corpusFile(context, 'records/large/tate-artworks.csv.gz'),
  );

  for (const { spelling, whole, thinned } of measures) {
    expect(whole.absent, 'artists that the table lacks').toBeLessThan(10);
    expect(thinned.absent).toBeGreaterThan(600);
    expect(whole.first, spelling.title).toBeGreaterThan(0.9);
  }

  const figures = measures.flatMap(({ spelling, whole, thinned }) =>
    Object.entries({ whole, thinned }).flatMap(([condition, parts]) =>
      (['tuning', 'heldOut', 'artworks'] as const).map((part) => ({ ...spelling, condition, part, ...parts[part] })),
    ),
  );
  expect(figures.filter(({ precision }) => !(precision >= 0.99))).toEqual([]);
  expect(figures.filter(({ isWhole, recall }) => isWhole && !(recall >= 0.95))).toEqual([]);
});
