import { withFloors } from './floors.js';
import { atMost, figure, inTurns, report, secondsOf } from './measure.js';
import { addTateFormat, loadTate, TATE_RECORDS } from './tate.js';
import type { VaultUnderTest } from './vault-under-test.js';

const ROUNDS = 3;

/** A full replay of each view of Tate with its format, beside a copy of the tables that it made. */
export async function replayScene(vault: VaultUnderTest): Promise<void> {
  console.log('Replaying Tate');
  await vault.pauseViews();
  await loadTate(vault);
  await addTateFormat(vault);

  await withFloors(vault, async (floors) => {
    const sizeOf = async (name: string): Promise<string> =>
      `${figure((await floors.bytesOf(name)) / TATE_RECORDS)} bytes an object`;
    report('The log', await sizeOf('log'));
    for (const { name } of await vault.views()) {
      const { ours, floor } = await inTurns(ROUNDS, {
        ours: () => secondsOf(() => vault.replay(name)),
        floor: () => floors.copyOfView(name),
      });
      report(
        name,
        `${figure(ours, 1)} s, ${figure(ours / floor, 1)} times COPY's ${figure(floor, floor < 0.1 ? 3 : 1)} s; ${await sizeOf(name)}`,
        atMost(3, ours / floor),
      );
    }
  });
}
