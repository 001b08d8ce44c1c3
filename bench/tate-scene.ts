import { setTimeout } from 'node:timers/promises';
import type { ImportJson } from '#apps/server';
import type { SearchResult } from '#projections/search';
import { expectCount, figure, percentile, report, timed } from './measure.js';
import { addTateFormat, importTate, TATE_RECORDS as RECORDS } from './tate.js';
import type { VaultUnderTest } from './vault-under-test.js';

/** Import a collection, add its format, replay, and import it again. */
export async function tateScene(vault: VaultUnderTest): Promise<void> {
  console.log(`Tate, ${figure(RECORDS)} records`);
  const began = Date.now();
  const first = await timed(() => importTate(vault));
  const { finishedAt = '' } = await vault.json<ImportJson>('GET', `/v1/imports/${first.result.id}`);
  const toLog = (Date.parse(finishedAt) - began) / 1000;
  const rate = RECORDS / toLog;
  expectCount('Objects created', first.result.created, RECORDS);
  report('Import, until in the log', `${figure(toLog, 1)} s, ${figure(rate)} records/s`, {
    text: '2,000/s',
    isMet: rate >= 2000,
  });
  report('Import, until searchable', `${figure(first.seconds, 1)} s`);
  await vault.untilCaughtUp();
  report('Import, until all views have it', `${figure((Date.now() - began) / 1000, 1)} s`);

  const { items } = await vault.hvault<SearchResult>('search', 'ophelia');
  expectCount('N01506 among the hits for "ophelia"', items.filter(({ localId }) => localId === 'N01506').length, 1);

  await whileSearching(vault, 'formats add tate --replay', () => addTateFormat(vault, '--replay'));
  for (const [filter, expected] of [
    ['tate.movements:Pre-Raphaelite Brotherhood', 407],
    ['tate.medium:Oil paint on canvas', 3383],
  ] as const) {
    expectCount(filter, (await vault.hvault<SearchResult>('search', '--filter', filter)).total, expected);
  }

  const again = await timed(() => importTate(vault));
  expectCount('Unchanged in a second import', again.result.unchanged, RECORDS);
  report('Second import', `${figure(again.seconds, 1)} s, ${figure(again.seconds / first.seconds, 2)} of the first`);
  await whileSearching(vault, 'replay search', () => vault.hvault('replay', 'search'));

  const peak = await vault.peakMegabytes();
  if (peak) report('Peak memory of the server', `${figure(peak)} MB`, { text: 'under 600 MB', isMet: peak < 600 });
}

/** Runs a command while a reader searches four times a second, and must always find the same. */
async function whileSearching(vault: VaultUnderTest, label: string, run: () => Promise<unknown>): Promise<void> {
  const search = (): Promise<SearchResult> => vault.json('GET', '/v1/search?q=ophelia');
  const { total } = await search();
  const latencies: number[] = [];
  let wrong = 0;

  const command = timed(run);
  while (!(await Promise.race([command, setTimeout(250)]))) {
    const { seconds, result } = await timed(() => search().catch(() => undefined));
    latencies.push(seconds * 1000);
    if (!result || result.total < total) wrong++;
  }
  const searches = `${latencies.length} searches meanwhile, p95 ${figure(percentile(latencies, 0.95))} ms, ${wrong} failed`;
  report(label, `${figure((await command).seconds, 1)} s; ${searches}`, { text: 'none fails', isMet: wrong === 0 });
}
