import { setTimeout } from 'node:timers/promises';
import type { ImportJson } from '#apps/server';
import { messageOf } from '#libs/errors';
import type { DryRun } from '#libs/importer';
import { sumOfCounts } from '#libs/vault';
import type { Client } from './client.js';
import { withServer } from './connection.js';
import { isServerGone, PartlyDone } from './failures.js';
import { print, type ShowProgress, tell, withProgress } from './output.js';
import { dryRunLines, runLines } from './run-lines.js';
import type { GlobalOptions } from './settings.js';
import { awaitPosition, patiently, POLL_MS } from './waiting.js';

/** What the server answers to a file: a run that has begun, or what one would do. */
export type Started = { readonly id: string } | DryRun;

/** Follows a run to its end and tells of it. Throws if it failed. */
export type Follow = (started: Started) => Promise<void>;

/** For each command that starts runs: gives one result for them all, once what they wrote is searchable. */
export async function withRuns(
  options: GlobalOptions,
  work: (client: Client, follow: Follow) => Promise<void>,
  linesIfNone: readonly string[] = [],
): Promise<void> {
  const runs: (ImportJson | DryRun)[] = [];
  const told = new Set<string>();
  await withServer(options, 'write', async (client) => {
    await work(client, async (started) => {
      const run = 'dryRun' in started ? started : await withProgress((show) => endOf(client, started.id, show));
      runs.push(run);
      for (const choice of run.choices) if (told.size < told.add(choice).size) tell(choice);
      for (const warning of run.warnings ?? []) tell(warning);
      if (!options.json) print(options, run, 'dryRun' in run ? dryRunLines(run) : runLines(run));
      if ('state' in run && run.state !== 'finished') throw cutShort(run);
    });
    const last = runs.at(-1);
    if (last && 'state' in last)
      await withProgress((show) => awaitPosition(client, 'search', last.position ?? '', show));
  }).catch((error: unknown) => Promise.reject(runs.length > 0 ? new PartlyDone(resultOf(runs), error) : error));

  if (options.json || runs.length === 0) print(options, resultOf(runs), linesIfNone);
  if (runs.some(({ rejected }) => rejected)) process.exitCode = 1;
}

/** Returns when the run has ended, well or not. */
export async function endOf(client: Client, id: string, show: ShowProgress): Promise<ImportJson> {
  for (; ; await setTimeout(POLL_MS)) {
    const run = await patiently(() => client.get<ImportJson>(`/v1/imports/${id}`)).catch((cause: unknown) => {
      if (!isServerGone(cause)) throw cause;
      throw new Error(`${messageOf(cause)} Import ${id} goes on by itself when the server is back.`, { cause });
    });
    show(`${run.undoes ? 'changes' : 'records'} of ${run.fileName}`, run.read ?? 0, run.total);
    if (run.state !== 'running') return run;
  }
}

/** For several runs: the sums, the last one's ID, and all the IDs. */
function resultOf(runs: readonly (ImportJson | DryRun)[]): object {
  const ids = runs.flatMap((run) => ('id' in run ? run.id : []));
  const dryRuns = runs.filter((run) => 'dryRun' in run);
  const counts = sumOfCounts(runs);
  const { withdrawn = 0, updated: restored, spared = 0 } = counts;
  return {
    id: ids.at(-1) ?? null,
    ...counts,
    ...(runs.some((run) => 'undoes' in run) && { withdrawn, restored, spared }),
    warnings: runs.flatMap((run) => run.warnings ?? []),
    ...(ids.length > 1 && { ids }),
    ...(dryRuns.length > 0 && {
      dryRun: true,
      choices: dryRuns.flatMap(({ choices }) => choices),
      changes: dryRuns.flatMap(({ changes }) => changes),
    }),
  };
}

function cutShort({ fileName, id, failure, undoes }: ImportJson): Error {
  const advice = undoes ? 'undo the import again for the rest' : 'import the file again to add the rest';
  return new Error(
    `${fileName}: import ${id} was cut short. ${failure?.replace(/\.?$/, '.')} What it wrote stays; ${advice}.`,
  );
}
