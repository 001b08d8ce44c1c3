import { setTimeout } from 'node:timers/promises';
import type { FixityJson, FixityReport } from '#apps/server';
import type { Client } from '../client.js';
import { withServer } from '../connection.js';
import { counted, print } from '../output.js';
import type { GlobalOptions } from '../settings.js';
import { patiently, POLL_MS } from '../waiting.js';

const nameOf = ({ name, derivative }: { name: string; derivative?: string }): string =>
  derivative ? `the ${derivative} of ${name}` : name;

export async function checkFixity(options: GlobalOptions & { object?: string }): Promise<void> {
  const { object } = options;
  const { result, lines, isSound } = await withServer(options, 'write', (client) =>
    object ? checkObject(client, object) : checkAll(client),
  );
  print(options, result, lines);
  if (!isSound) process.exitCode = 1;
}

interface Findings {
  readonly result: object;
  readonly lines: string[];
  readonly isSound: boolean;
}

async function checkObject(client: Client, id: string): Promise<Findings> {
  const result = await client.post<FixityReport>(`/v1/objects/${encodeURIComponent(id)}/fixity`, {});
  const failed = result.items.filter(({ outcome }) => outcome === 'fail');
  const lines = failed.map((item) => `${nameOf(item)}: ${item.detail}.`);
  return {
    result,
    lines: [...lines, `${counted(result.items.length, 'file')} checked, ${failed.length} failed.`],
    isSound: result.ok,
  };
}

async function checkAll(client: Client): Promise<Findings> {
  await client.post('/v1/fixity', {});
  for (; ; await setTimeout(POLL_MS)) {
    const tally = (await patiently(() => client.get<FixityJson>('/v1/fixity', { limit: 1 }))).round?.result;
    if (!tally) continue;
    const { items } = await client.list<FixityJson['items'][number]>('/v1/fixity');
    const lines = items.map(({ object, file, why }) => `Object ${object}: ${nameOf(file)} ${why}.`);
    const sum = `${counted(tally.files, 'file')} of ${counted(tally.objects, 'object')} checked, ${tally.failures} failed.`;
    return { result: { ...tally, items }, lines: [...lines, sum], isSound: items.length === 0 };
  }
}
