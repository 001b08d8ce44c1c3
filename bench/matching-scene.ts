import { join } from 'node:path';
import { type Condition, type Figures, measureMatching, meetsTarget } from './matching-measure.js';
import { figure, report } from './measure.js';
import { CORPUS, TATE_FILE } from './tate.js';

const percent = (share: number): string => figure(100 * share, 1);
const pair = ({ precision, recall }: Figures): string => `${percent(precision)} / ${percent(recall)}`;
const line = ([title = '', ...cells]: readonly string[]): string =>
  `  ${title.padEnd(24)}${cells.map((cell) => cell.padStart(16)).join('')}`;

function printTable(title: string, rows: readonly (readonly [string, Condition])[]): void {
  console.log(`\n${title}: precision / recall of confident matches, in per cent`);
  console.log(
    line(['Generated spelling', 'Tuning half', 'Other half', 'By artwork', 'First is right', 'Absent, matched']),
  );
  for (const [spelling, { tuning, heldOut, artworks, first, absent, absentMatched }] of rows) {
    const parts = [tuning, heldOut, artworks];
    const cells = [spelling, ...parts.map(pair), percent(first), `${absentMatched} of ${absent}`];
    console.log(line(cells) + (parts.every(meetsTarget) ? '' : '  below 99 / 95'));
  }
}

/** It needs no vault. */
export async function matchingScene(): Promise<void> {
  const measures = await measureMatching(join(CORPUS, 'records', 'csv', 'tate-artists.csv'), TATE_FILE);
  printTable(
    "All of Tate's artists",
    measures.map(({ spelling, whole }) => [spelling.title, whole]),
  );
  printTable(
    'A fifth of them removed',
    measures.map(({ spelling, thinned }) => [spelling.title, thinned]),
  );

  const held = measures.filter(({ spelling }) => spelling.isWhole);
  const met = held.filter(({ whole, thinned }) =>
    [whole, thinned].every(({ tuning, heldOut, artworks }) => [tuning, heldOut, artworks].every(meetsTarget)),
  );
  const target = { text: 'all', isMet: met.length === held.length };
  report('Whole or dated spellings at 99 / 95', `${met.length} of ${held.length}`, target);
}
