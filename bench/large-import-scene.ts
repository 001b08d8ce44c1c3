import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expectCount, figure, percentile, report, timed } from './measure.js';
import { type FORMS, writeTateAs } from './tate-forms.js';
import { TATE_RECORDS } from './tate.js';
import { type VaultUnderTest, withNewVault } from './vault-under-test.js';

/** One file of Tate's size and one of ten times that, each into a server of its own whose views are paused. */
export function largeImportScene(form: keyof typeof FORMS): (vault: VaultUnderTest) => Promise<void> {
  return async (vault) => {
    console.log(`One ${form} file`);
    const usual = await peakOfImport(vault, form, 1);
    const large = await withNewVault((other) => peakOfImport(other, form, 10));
    report('Peak memory, ten times against once', figure(large / usual, 2), {
      text: 'at most 1.25',
      isMet: large <= 1.25 * usual,
    });
  };
}

async function peakOfImport(vault: VaultUnderTest, form: keyof typeof FORMS, copies: number): Promise<number> {
  const file = join(vault.folder, 'records.gz');
  await writeTateAs(form, file, copies);
  await vault.pauseViews();

  const importing = timed(() => vault.import(file, 'institution=TATE'));
  const latencies: number[] = [];
  while (!(await Promise.race([importing, setTimeout(250)])))
    latencies.push(1000 * (await timed(() => vault.send('GET', '/v1/institutions'))).seconds);

  const [{ seconds, result }, peak] = [await importing, await vault.peakMegabytes()];
  expectCount('Objects created', result.created, copies * TATE_RECORDS);
  const answers = `p95 ${figure(percentile(latencies, 0.95))} ms, longest ${figure(percentile(latencies, 1))} ms`;
  report('Until in the log', `${figure(seconds, 1)} s, peak ${figure(peak)} MB; requests meanwhile: ${answers}`);
  return peak;
}
