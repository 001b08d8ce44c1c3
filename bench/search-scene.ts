import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { SearchResult } from '#projections/search';
import { expectCount, figure, percentile, report, timed } from './measure.js';
import { importTate, TATE_RECORDS, writeCopyOfTate } from './tate.js';
import type { VaultUnderTest } from './vault-under-test.js';

const ROUNDS = 60;
const COPIES = 10;

const QUERIES = [
  '',
  'q=turner',
  'q=river+thames',
  'q=%22view+of%22+castles+OR+abbeys+-sketch',
  'q=*scape',
  'q=N01506',
  'q=ophlia',
  'q=turner&filter=century:19&filter=tate.acquisitionYear:1850..1899&from=1820&to=1840',
  'sort=title',
  'q=turner&sort=-date',
];

/** Searches with all the facets of an inferred format, in Tate and then in ten times as much. The other views rest. */
export async function searchScene(vault: VaultUnderTest): Promise<void> {
  const scratch = await mkdtemp(join(tmpdir(), 'hvault-bench-'));
  try {
    await vault.pauseViews(['search']);
    await importTate(vault);
    const schema = join(scratch, 'tate.json');
    await writeFile(schema, JSON.stringify(await vault.hvault('formats', 'infer', 'tate')));
    await vault.hvault('formats', 'add', 'tate', schema);
    await vault.hvault('replay', 'search');
    await measure(vault, TATE_RECORDS, 100);

    for (let copy = 2; copy <= COPIES; copy++) {
      await writeCopyOfTate(join(scratch, 'copy.csv'), copy);
      await importTate(vault, join(scratch, 'copy.csv'));
    }
    await measure(vault, COPIES * TATE_RECORDS, 500);
  } finally {
    await rm(scratch, { recursive: true });
  }
}

/** The queries take turns, so that a slow minute of the machine falls on all alike. */
async function measure(vault: VaultUnderTest, objects: number, mostMs: number): Promise<void> {
  const search = (query: string): Promise<SearchResult> => vault.json('GET', `/v1/search?${query}`);
  console.log(`Searching ${figure(objects)} objects`);
  const first = await timed(() => search(''));
  expectCount('Found by the empty query', first.result.total, objects);
  const facets = Object.keys(first.result.facets).length;
  report('The first search, which fills the index', `${figure(first.seconds, 1)} s; ${facets} facets`);

  const floor = { path: `/v1/objects/${first.result.items[0]?.id}`, times: [] as number[] };
  const searches = QUERIES.map((query) => ({ query, path: `/v1/search?${query}`, times: [] as number[] }));
  for (let round = 0; round < ROUNDS; round++) {
    for (const { path, times } of [floor, ...searches]) {
      times.push((await timed(() => vault.send('GET', path))).seconds * 1000);
    }
  }

  const floorMs = percentile(floor.times, 0.5);
  report('Reading one object', `median ${figure(floorMs, 1)} ms`);
  for (const { query, times } of searches) {
    const [median, p95] = [percentile(times, 0.5), percentile(times, 0.95)];
    const found = `${figure((await search(query)).total)} found`;
    report(
      `?${decodeURIComponent(query).slice(0, 41)}`,
      `${found}, p95 ${figure(p95)} ms, median ${figure(median)} ms, ${figure(median / floorMs, 1)} times a read`,
      { text: `under ${mostMs} ms`, isMet: p95 < mostMs },
    );
  }
  const peak = await vault.peakMegabytes();
  if (peak) report('Peak memory of the server', `${figure(peak)} MB`);
}
