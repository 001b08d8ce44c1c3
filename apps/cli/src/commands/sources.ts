import { setTimeout } from 'node:timers/promises';
import type { Receipt, SourceJson } from '#apps/server';
import { withServer } from '../connection.js';
import { PartlyDone, UsageError } from '../failures.js';
import { print, table, withProgress } from '../output.js';
import { countsLine } from '../run-lines.js';
import type { GlobalOptions } from '../settings.js';
import { awaitPosition, patiently, POLL_MS } from '../waiting.js';
import type { ListOptions } from './harvest.js';

const pathOf = (name: string): string => `/v1/sources/${encodeURIComponent(name)}`;

export async function addSource(
  name: string,
  options: ListOptions & { url?: string; every?: number; plugin?: readonly string[]; pluginTimeout?: number },
): Promise<void> {
  const { institution, url, prefix: metadataPrefix, set, every: everyMinutes, mapping, as, dataset } = options;
  if (Number.isNaN(options.pluginTimeout)) throw new UsageError('--plugin-timeout takes a number of seconds.');
  const plugins = (options.plugin ?? []).map((text) => {
    const [, kind, own, address] = /^([a-z]+)(?::([^=]+))?=(.+)$/s.exec(text) ?? [];
    if (!kind) throw new UsageError('Write --plugin as KIND=URL or, for two of a kind, KIND:NAME=URL.');
    return { kind, name: own, url: address, timeoutSeconds: options.pluginTimeout };
  });
  const definition = { institution, url, metadataPrefix, set, everyMinutes, mapping, as, dataset, plugins };
  const receipt = await withServer(options, 'write', (client) => client.put<Receipt>(pathOf(name), definition));
  const schedule = everyMinutes ? ' It is harvested on its schedule while "hvault serve" runs.' : '';
  print(options, receipt, [`The source ${name} is ${receipt.changed ? 'stored' : 'unchanged'}.${schedule}`]);
}

export async function listSources(options: GlobalOptions): Promise<void> {
  const { items } = await withServer(options, 'read', (client) => client.list<SourceJson>('/v1/sources'));
  const rows = items.map(({ name, institution, url = '', plugins, nextHarvestAt = '', lastHarvest: last }) => [
    name,
    institution,
    url,
    plugins.map((plugin) => plugin.name).join(', '),
    nextHarvestAt.slice(0, 16),
    last
      ? `${last.beganAt.slice(0, 16)} ${last.state}${last.endedAt ? `: ${last.failure ?? countsLine(last)}` : ''}`
      : '',
  ]);
  print(options, { items }, table([['SOURCE', 'INSTITUTION', 'URL', 'PLUG-INS', 'NEXT (UTC)', 'LAST'], ...rows]));
}

export async function harvestSource(name: string, options: GlobalOptions & { full?: boolean }): Promise<void> {
  const last = await withServer(options, 'write', async (client) => {
    await client.post(`${pathOf(name)}/harvests`, {}, { full: options.full });
    for (; ; await setTimeout(POLL_MS)) {
      const { lastHarvest } = await patiently(() => client.get<SourceJson>(pathOf(name)));
      if (!lastHarvest?.position) continue;
      await withProgress((show) => awaitPosition(client, 'search', lastHarvest.position ?? '', show));
      return lastHarvest;
    }
  });
  const lines = [`${name}: ${countsLine(last)}.`, ...(last.runs ?? []).map((id) => `  import ${id}`)];
  if (!options.json || !last.failure) print(options, last, lines);
  if (last.failure) throw new PartlyDone(last, new Error(`${last.failure} The next harvest goes on from there.`));
  if (last.rejected) process.exitCode = 1;
}

export async function removeSource(name: string, options: GlobalOptions): Promise<void> {
  const receipt = await withServer(options, 'write', (client) => client.delete<Receipt>(pathOf(name)));
  print(options, receipt, [`The source ${name} is removed. What it delivered stays.`]);
}
