import { figure, percentile, report, timed } from './measure.js';
import type { VaultUnderTest } from './vault-under-test.js';

const CROWD = 20_000;
const ROUNDS = 20;
const POSTS_A_ROUND = 25;

/** Whether a post costs more on an object that already has many annotations. The views rest, to time the write alone. */
export async function crowdedObject(vault: VaultUnderTest): Promise<void> {
  console.log('One post on a cached object');
  await vault.pauseViews();
  await vault.json('POST', '/v1/institutions', { code: 'BENCH', name: 'Benchmark' });
  await vault.json('POST', '/v1/formats', { name: 'note', schema: { type: 'object' } });
  const create = async (localId: string): Promise<string> =>
    (await vault.json<{ id: string }>('PUT', `/v1/institutions/BENCH/objects/${localId}`, { core: {} })).id;
  const note = { format: 'note', body: { text: 'x'.repeat(1000) } };

  const crowded = await create('crowded');
  await vault.send('POST', '/v1/annotations/batch', `${JSON.stringify({ object: crowded, ...note })}\n`.repeat(CROWD));

  const [onFresh, onCrowded]: [number[], number[]] = [[], []];
  const post = async (id: string): Promise<number> =>
    (await timed(() => vault.json('POST', `/v1/objects/${id}/annotations`, note))).seconds;
  for (let round = 0; round < ROUNDS; round++) {
    const fresh = await create(`fresh-${round}`);
    for (let posts = 0; posts < POSTS_A_ROUND; posts++) {
      onFresh.push(await post(fresh));
      onCrowded.push(await post(crowded));
    }
  }

  const [few, many] = [percentile(onFresh, 0.5), percentile(onCrowded, 0.5)];
  report(`With under ${POSTS_A_ROUND} annotations`, `${figure(few * 1000, 2)} ms`);
  report(`With ${figure(CROWD)}`, `${figure(many * 1000, 2)} ms, ${figure(many / few, 2)} times that`, {
    text: 'under 1.25 times',
    isMet: many / few < 1.25,
  });
}
