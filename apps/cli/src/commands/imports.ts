import { pipeline } from 'node:stream/promises';
import type { ImportJson } from '#apps/server';
import type { Client } from '../client.js';
import { withServer } from '../connection.js';
import { UsageError } from '../failures.js';
import { figure, print, shortened, table } from '../output.js';
import { countsLine } from '../run-lines.js';
import { type Started, withRuns } from '../runs.js';
import type { GlobalOptions } from '../settings.js';
import { type IntakeOptions, parametersOf } from './import.js';

export const importPathOf = (id: string): string => `/v1/imports/${encodeURIComponent(id)}`;

export async function listImports(options: GlobalOptions & { institution?: string; all?: boolean }): Promise<void> {
  const { items, total } = await withServer(options, 'read', (client) =>
    client.list<ImportJson>('/v1/imports', options.all ? Infinity : 20, { institution: options.institution }),
  );
  const rows = items.map((run) => [
    run.id,
    run.startedAt.slice(0, 16),
    run.institution ?? '',
    `${run.undoes ? 'undo ' : run.redoes ? 'redo ' : ''}${shortened(run.fileName, 30)}`,
    run.trail.at(-1)?.status ?? '',
    countsLine(run),
  ]);
  const more = items.length < total ? [`${items.length} of ${figure(total)} shown; --all shows the rest.`] : [];
  print(options, { items, total }, [
    ...table([['IMPORT', 'BEGUN (UTC)', 'INSTITUTION', 'FILE', 'STATE', 'COUNTS'], ...rows]),
    ...more,
  ]);
}

export async function showImport(id: string, options: GlobalOptions): Promise<void> {
  const run = await withServer(options, 'read', (client) => client.get<ImportJson>(importPathOf(id)));
  const { mapping, source, undoes, redoes } = run;
  const facts = [
    `${run.fileName}, for ${run.institution ?? `the vocabulary "${run.asked.scheme}"`}: ${countsLine(run) || 'waiting'}.`,
    undoes && `It undoes import ${undoes}.`,
    redoes && `It redoes import ${redoes.id}.`,
    mapping && `Read by version ${mapping.version} of the mapping "${mapping.name}".`,
    source && `From the source "${source}".`,
  ];
  const trail = table(run.trail.map(({ time, status, detail = '' }) => [time, status, detail]));
  print(options, run, [...facts.flatMap((fact) => fact ?? []), ...run.choices, ...trail, ...(run.warnings ?? [])]);
}

export function undoImports(ids: readonly string[], options: GlobalOptions): Promise<void> {
  return withRuns(options, async (client, follow) => {
    for (const id of (await oldestFirst(client, ids)).reverse())
      await follow(await client.post<Started>(`${importPathOf(id)}/undo`, {}));
  });
}

export function redoImports(ids: readonly string[], options: GlobalOptions & IntakeOptions): Promise<void> {
  return withRuns(options, async (client, follow) => {
    for (const id of await oldestFirst(client, ids))
      await follow(await client.post<Started>(`${importPathOf(id)}/redo`, {}, parametersOf(options)));
  });
}

/** It also finds a mistyped ID before anything is done. */
async function oldestFirst(client: Client, ids: readonly string[]): Promise<string[]> {
  const runs: ImportJson[] = [];
  for (const id of new Set(ids)) runs.push(await client.get<ImportJson>(importPathOf(id)));
  return runs.sort((a, b) => a.startedAt.localeCompare(b.startedAt)).map(({ id }) => id);
}

export async function download(id: string, part: 'report' | 'original', options: GlobalOptions): Promise<void> {
  if (options.json) throw new UsageError(`The ${part} is written as it is, so --json does not apply.`);
  if (part === 'original' && process.stdout.isTTY) throw new UsageError('Send the original to a file, with > FILE.');
  const accept = part === 'report' ? 'application/x-ndjson' : 'application/octet-stream';
  await withServer(options, 'write', async (client) => {
    const { body } = await client.open('GET', `${importPathOf(id)}/${part}`, { headers: { accept } });
    await pipeline(body, process.stdout, { end: false });
  });
}
