import { join } from 'node:path';
import type { VaultReport } from '#libs/audit';
import { atMost, figure, inTurns, report, secondsOf } from './measure.js';
import { writeTateAs } from './tate-forms.js';
import { addTateFormat, loadTate, TATE_RECORDS } from './tate.js';
import { hvault, type VaultUnderTest, withNewVault } from './vault-under-test.js';

const STARTS = 5;

/** The same work in a vault of Tate and in one of ten times that, piece by piece in turn and once only, and then starting each. */
export function scaleScene(): Promise<void> {
  console.log(`Tate, and ten times Tate: ${figure(10 * TATE_RECORDS)} objects`);
  return withNewVault((small) => withNewVault((large) => compare(small, large)));
}

async function compare(small: VaultUnderTest, large: VaultUnderTest): Promise<void> {
  const both = async (
    label: string,
    work: (vault: VaultUnderTest, copies: number) => Promise<number>,
  ): Promise<void> => {
    const [once, tenfold] = [await work(small, 1), await work(large, 10)];
    report(
      label,
      `${figure(once, 1)} s and ${figure(tenfold, 1)} s, ${figure(tenfold / once, 1)} times`,
      atMost(13, tenfold / once),
    );
  };

  await both('Import', async (vault, copies) => {
    const file = join(vault.folder, 'records.csv.gz');
    await writeTateAs('CSV', file, copies);
    await vault.pauseViews();
    return loadTate(vault, file, copies).finally(() => addTateFormat(vault));
  });
  for (const { name } of await small.views())
    await both(`Replay of ${name}`, (vault) => secondsOf(() => vault.replay(name)));
  await both('Verify', (vault) => secondsOf(() => vault.hvault<VaultReport>('verify')));

  const [usual, peak] = [await small.peakMegabytes(), await large.peakMegabytes()];
  if (peak) report('Peak memory of the server', `${figure(usual)} and ${figure(peak)} MB`, atMost(800, peak));

  for (const vault of [small, large]) await vault.resumeViews();
  // Each is halted between its turns, for a vault that has just started is busy with its search index.
  for (const vault of [small, large]) await vault.halt();
  const startOf = (vault: VaultUnderTest) => (): Promise<number> =>
    secondsOf(() => vault.startAgain()).finally(() => vault.halt());
  const starts = await inTurns(STARTS, {
    small: startOf(small),
    large: startOf(large),
    help: () => secondsOf(() => hvault('--help')),
  });
  report(
    'Start, until ready',
    `${figure(starts.small, 1)} s and ${figure(starts.large, 1)} s`,
    atMost(5, Math.max(starts.small, starts.large)),
  );
  report('hvault --help', `${figure(starts.help, 2)} s`, atMost(0.3, starts.help));
  for (const vault of [small, large]) await searchIn(vault);
}

/** A vault that is searched holds an index in memory, beside all else that it does. */
async function searchIn(vault: VaultUnderTest): Promise<void> {
  const search = (): Promise<string> => vault.send('GET', '/v1/search?q=turner');
  const reportWithPeak = async (label: string, seconds: number): Promise<void> => {
    const peak = await vault.peakMegabytes();
    report(label, `${figure(seconds, 1)} s; peak ${figure(peak)} MB`, atMost(800, peak));
  };
  await reportWithPeak('From a start to the first hits', await secondsOf(() => vault.startAgain().then(search)));
  await reportWithPeak(
    'Then a replay of search, to the first hits',
    await secondsOf(() => vault.replay('search').then(search)),
  );
  await vault.halt();
}
