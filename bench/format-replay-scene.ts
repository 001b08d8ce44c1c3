import type { Page } from '#libs/paging';
import { shippedFile } from '#libs/release';
import type { Hit } from '#projections/search';
import { expectCount, figure, report, timed } from './measure.js';
import type { VaultUnderTest } from './vault-under-test.js';

const EVERY = 100;

/** A replay for a format that one object in a hundred carries, beside a full one. The vault must be full. */
export async function formatReplayScene(vault: VaultUnderTest): Promise<void> {
  const carriers = (await allObjects(vault)).filter((_, place) => place % EVERY === 0);
  console.log(`A replay for a format that ${figure(carriers.length)} objects carry`);
  const held = { format: 'condition', hold: true, body: { grade: 'fair', note: 'Some foxing along the edges' } };
  const batch = carriers.map((object) => `${JSON.stringify({ object, ...held })}\n`);
  await vault.send('POST', '/v1/annotations/batch', batch.join(''));
  await vault.untilCaughtUp();
  await vault.hvault('formats', 'add', 'condition', shippedFile('examples', 'condition.schema.json'));

  for (const name of ['search', 'rdf']) {
    const partial = await timed(() => vault.replay(name, { format: 'condition' }));
    const full = await timed(() => vault.replay(name));
    const share = partial.seconds / full.seconds;
    expectCount(`Annotations released in ${name}`, partial.result?.released, carriers.length);
    report(
      `replay ${name} --format`,
      `${figure(partial.seconds, 2)} s, ${figure(100 * share, 1)}% of a full one's ${figure(full.seconds, 1)} s`,
      { text: 'at most 5%', isMet: share <= 0.05 },
    );
  }
}

async function allObjects(vault: VaultUnderTest): Promise<string[]> {
  const ids: string[] = [];
  for (let cursor: string | null = ''; cursor !== null;) {
    const page: Page<Hit> = await vault.json('GET', `/v1/objects?limit=1000${cursor && `&cursor=${cursor}`}`);
    ids.push(...page.items.map(({ id }) => id));
    cursor = page.next;
  }
  return ids;
}
