import { setTimeout } from 'node:timers/promises';
import type { DefinitionJson } from '#apps/server';
import { type Parameters, Refused } from '#libs/client';
import type { Client } from './client.js';
import { isServerGone } from './failures.js';
import { tell, withProgress } from './output.js';
import { patiently } from './waiting.js';

const LOOK_MS = 500;

export const isRefusedAs = (error: unknown, code: string): boolean =>
  error instanceof Refused && error.problem.code === code;

/**
 * Asks until the server has caught up, and meanwhile shows how the definitions stand.
 * @param look may end the wait by throwing, and is told whether the last request came back without an answer
 */
export function awaitProposals<Answer>(
  client: Client,
  path: string,
  parameters: Parameters,
  look: (wasRefused: boolean) => Promise<readonly DefinitionJson[]>,
): Promise<Answer> {
  const ask = (): Promise<{ answer: Answer } | { error: unknown }> =>
    client.get<Answer>(path, parameters).then(
      (answer) => ({ answer }),
      (error: unknown) => ({ error }),
    );
  return withProgress(async (show) => {
    let shown: { label: string; total: number } | undefined;
    for (let asking = ask(); ;) {
      const result = await Promise.race([asking, setTimeout(LOOK_MS, undefined, { ref: false })]);
      if (result && 'answer' in result) {
        if (shown) show(shown.label, shown.total, shown.total);
        return result.answer;
      }
      if (result && !isServerGone(result.error) && !isRefusedAs(result.error, 'view-behind')) throw result.error;
      const { name, status } = (await patiently(() => look(!!result))).find((each) => each.status.progress) ?? {};
      if (status?.progress) {
        shown = { label: `objects visited for ${name}`, total: status.progress.total };
        show(shown.label, status.progress.done, shown.total);
      }
      if (result) asking = setTimeout(LOOK_MS).then(ask);
    }
  });
}

/** Before a command that has written closes the vault, for no server is there to propose what follows from that. */
export async function letProposersCatchUp(client: Client): Promise<void> {
  // A match that is accepted at once may give a link, so the enrichments come first.
  for (const path of ['/v1/enrichments', '/v1/aggregations']) {
    const look = async (): Promise<DefinitionJson[]> => (await client.list<DefinitionJson>(path)).items;
    try {
      const { items } = await awaitProposals<{ items: DefinitionJson[] }>(client, path, { wait: true }, look);
      for (const { name, status } of items)
        if (status.state === 'failed') tell(`Proposals for "${name}" are held up. ${status.lastFailure?.message}`);
    } catch (error) {
      // Such a key has no say in proposals, which are left for the next process.
      if (!isRefusedAs(error, 'forbidden')) throw error;
    }
  }
}
