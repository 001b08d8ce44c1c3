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
    for (const [name, condition] of Object.entries({ whole, thinned })) {
      for (const part of ['tuning', 'heldOut', 'artworks'] as const) {
        const { precision, recall } = condition[part];
        expect.soft(precision, `${spelling.title}, ${name}, ${part}`).toBeGreaterThanOrEqual(0.99);
        if (spelling.isWhole) expect.soft(recall, `${spelling.title}, ${name}, ${part}`).toBeGreaterThanOrEqual(0.95);
      }
    }
  }
});
