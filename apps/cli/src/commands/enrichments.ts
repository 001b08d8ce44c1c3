import type { DefinitionJson, Receipt } from '#apps/server';
import type { DefinitionKind } from '#libs/vault';
import type { Client } from '../client.js';
import { withServer } from '../connection.js';
import { awaitProposals, isRefusedAs } from '../enrichments-waiting.js';
import { PartlyDone } from '../failures.js';
import { counted, figure, print, shortened, table } from '../output.js';
import type { GlobalOptions } from '../settings.js';

interface AddOptions extends GlobalOptions {
  readonly field: readonly string[];
  readonly institution?: string;
}

const MOST_SHOWN = 5;

const pathOf = (kind: DefinitionKind, name: string): string => `/v1/${kind}/${encodeURIComponent(name)}`;

export function addEnrichment(
  name: string,
  options: AddOptions & { vocabulary: readonly string[]; class?: readonly string[]; minScore?: number },
): Promise<void> {
  const { vocabulary: vocabularies, class: classes, minScore } = options;
  return add('enrichments', name, { vocabularies, classes, minScore }, options);
}

export function addAggregation(
  name: string,
  options: AddOptions & { link?: string; within?: boolean; maxShared?: number },
): Promise<void> {
  const { link: linkType, within, maxShared } = options;
  return add('aggregations', name, { linkType, within, maxShared }, options);
}

async function add(kind: DefinitionKind, name: string, parts: object, options: AddOptions): Promise<void> {
  const path = pathOf(kind, name);
  const definition = { ...parts, fields: options.field, institution: options.institution };
  const done = await withServer(options, 'write', async (client) => {
    const receipt = await client.put<Receipt>(path, definition);
    // So the counts are those of this command, also where the definition is as it was.
    return follow(client, path, receipt.changed ? receipt : await client.post<Receipt>(`${path}/runs`, {}));
  });
  print(options, done, outcomeLines(kind, done));
}

export async function runDefinition(kind: DefinitionKind, name: string, options: GlobalOptions): Promise<void> {
  const path = pathOf(kind, name);
  const done = await withServer(options, 'write', async (client) =>
    follow(client, path, await client.post<Receipt>(`${path}/runs`, {})),
  );
  print(options, done, outcomeLines(kind, done));
}

export async function listDefinitions(kind: DefinitionKind, options: GlobalOptions): Promise<void> {
  const { items } = await withServer(options, 'read', (client) => client.list<DefinitionJson>(`/v1/${kind}`));
  const rows = items.map(({ status, ...definition }) => [
    definition.name,
    definition.institution ?? 'all',
    definition.fields.join(', '),
    'linkType' in definition ? definition.linkType : definition.vocabularies.join(', '),
    figure(status.proposed),
    figure(status.lag),
    status.state === 'failed' ? `failed: ${status.lastFailure?.message}` : status.state,
  ]);
  const aim = kind === 'enrichments' ? 'VOCABULARIES' : 'LINK';
  print(options, { items }, table([['NAME', 'INSTITUTION', 'FIELDS', aim, 'PROPOSED', 'LAG', 'STATE'], ...rows]));
}

export async function removeDefinition(kind: DefinitionKind, name: string, options: GlobalOptions): Promise<void> {
  const path = pathOf(kind, name);
  const receipt = await withServer(options, 'write', async (client) => {
    const removed = await client.delete<Receipt>(path);
    await awaitProposals(client, path, { minPosition: removed.position }, async () => []).catch((error: unknown) => {
      if (!isRefusedAs(error, 'not-found')) throw error;
    });
    return removed;
  });
  print(options, receipt, [`${name} is removed, and its pending proposals have lapsed. What was decided stays.`]);
}

function follow(client: Client, path: string, { position }: Receipt): Promise<DefinitionJson> {
  return awaitProposals<DefinitionJson>(client, path, { minPosition: position }, async (wasRefused) => {
    const definition = await client.get<DefinitionJson>(path);
    const { state, lastFailure } = definition.status;
    if (!wasRefused || state !== 'failed') return [definition];
    const advice = 'It is stored, and goes on from there while "hvault serve" runs.';
    throw new PartlyDone(definition, new Error(`${definition.name} is held up. ${lastFailure?.message} ${advice}`));
  });
}

function outcomeLines(kind: DefinitionKind, { name, status }: DefinitionJson): string[] {
  const { proposed, accepted, lapsed, tooCommon, tooMany } = status;
  const matches = `${figure(proposed)} ${proposed === 1 ? 'match' : 'matches'}`;
  const counts = [
    `${kind === 'enrichments' ? matches : counted(proposed, 'link')} proposed`,
    ...(accepted > 0 ? [`${figure(accepted)} accepted at once`] : []),
    ...(lapsed > 0 ? [`${figure(lapsed)} lapsed`] : []),
  ];
  const lines = [`${name}: ${counts.join(', ')}.`];
  if (tooCommon?.total) {
    lines.push(`Too many objects share ${counted(tooCommon.total, 'combination')} of values, such as:`);
    for (const { values, objects } of tooCommon.items.slice(0, MOST_SHOWN))
      lines.push(`  ${figure(objects)}  ${values.map((value) => shortened(value, 60)).join(' + ')}`);
  }
  if (tooMany?.total) {
    lines.push(`In ${counted(tooMany.total, 'case')} an object was compared only in part, such as:`);
    for (const { object, of } of tooMany.items.slice(0, MOST_SHOWN)) lines.push(`  ${object} has too many ${of}`);
  }
  return lines;
}
