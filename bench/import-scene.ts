import { withFloors } from './floors.js';
import { atLeast, figure, median, report } from './measure.js';
import { loadTate, TATE_RECORDS } from './tate.js';
import { withNewVault } from './vault-under-test.js';

const ROUNDS = 3;

/** Each round imports Tate into a new vault, and then copies the events that this made. */
export async function importScene(): Promise<void> {
  console.log(`Importing Tate, ${figure(TATE_RECORDS)} records`);
  const [imports, copies]: [number[], number[]] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    await withNewVault(async (vault) => {
      await vault.pauseViews();
      imports.push(await loadTate(vault));
      copies.push(await withFloors(vault, (floors) => floors.copyOfEvents()));
    });
  }
  const [ours, floor] = [median(imports), median(copies)];
  report(
    'Until in the log',
    `${figure(ours, 1)} s, ${figure(floor / ours, 2)} of the rate of COPY's ${figure(floor, 1)} s`,
    atLeast(0.4, floor / ours),
  );
}
