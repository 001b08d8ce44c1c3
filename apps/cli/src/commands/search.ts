import { pipeline } from 'node:stream/promises';
import { errorCodeOf } from '#libs/errors';
import type { ProjectionStatus } from '#libs/projector';
import type { ExpansionReport, FacetValue, SearchResult } from '#projections/search';
import type { Client } from '../client.js';
import { withServer } from '../connection.js';
import { UsageError } from '../failures.js';
import { counted, figure, print, shortened, table, tell } from '../output.js';
import type { GlobalOptions } from '../settings.js';

export interface SearchOptions extends GlobalOptions {
  readonly filter?: readonly string[];
  readonly from?: string;
  readonly to?: string;
  readonly limit?: string;
  readonly facets?: boolean;
  readonly sort?: string;
  readonly like?: string;
  readonly expand: boolean;
  readonly lang?: string;
  readonly export?: keyof typeof EXPORTS;
}

const EXPORTS = { csv: 'text/csv', ndjson: 'application/x-ndjson' };
const NOTICEABLE_LAG = 100;
const LABELS_SHOWN = 8;

export async function search(words: readonly string[], options: SearchOptions): Promise<void> {
  // One dash excludes a word, so the command lets through what looks like an option.
  const option = words.find((word) => word.startsWith('--'));
  if (option) throw new UsageError(`There is no option ${option}. "hvault search --help" lists them.`);
  const { filter, from, to, sort, like, expand, lang, limit, facets, json } = options;
  const criteria = { q: words.join(' '), filter, from, to, sort, like, expand, lang };
  await withServer(options, 'read', async (client) => {
    await warnOfLag(client);
    if (options.export) {
      const { body } = await client.open('GET', '/v1/search', {
        parameters: criteria,
        headers: { accept: EXPORTS[options.export] },
      });
      return pipeline(body, process.stdout, { end: false }).catch(ignoreClosedPipe);
    }
    const facetLimit = json ? undefined : facets ? 5 : 0;
    const result = await client.get<SearchResult>('/v1/search', { ...criteria, limit, facetLimit });
    print(options, result, linesOf(result));
  });
}

/** A reader such as `head` may leave early. */
function ignoreClosedPipe(error: unknown): void {
  if (errorCodeOf(error) !== 'EPIPE') throw error;
}

async function warnOfLag(client: Client): Promise<void> {
  const { lag } = await client.get<ProjectionStatus>('/v1/projections/search');
  if (lag > NOTICEABLE_LAG)
    tell(`The search view is ${figure(lag)} events behind. It catches up while the vault is open.`);
}

function linesOf(result: SearchResult): string[] {
  const hits = result.items.map(({ institution, localId, title, creator, date }) => [
    institution,
    shortened(localId, 40),
    shortened(title, 50),
    shortened(creator.join('; '), 36),
    shortened(date.join('; '), 24),
  ]);
  const counts = Object.entries(result.facets)
    .filter(([, values]) => values.length > 0)
    .map(([name, values]) => [name, values.map(facetValueOf).join(', ')]);
  const shown = hits.length < result.total ? `, the first ${hits.length} shown` : '';
  const suggestion = result.suggestion ? ` Did you mean: ${result.suggestion}` : '';
  return [
    ...table(hits),
    `${figure(result.total)} found${shown}.${suggestion}`,
    ...result.expansions.flatMap(expansionLinesOf),
    ...(result.expansions.length > 0 ? ['--no-expand seeks only the words typed.'] : []),
    ...table(counts),
  ];
}

/** An entity's label is for the reader, and its ID for --filter. */
function facetValueOf({ value, label, count }: FacetValue): string {
  const name = label ? `${shortened(label, 40)} [${value}]` : shortened(value, 40);
  return `${name} (${figure(count)})`;
}

function expansionLinesOf({ words, excluded, concepts, narrower, labels, truncated }: ExpansionReport): string[] {
  const named = concepts.map(({ label, vocabulary }) => `${shortened(label, 40)} (${vocabulary})`).join(', ');
  const below = narrower > 0 ? ` and ${counted(narrower, 'narrower concept')}` : '';
  const shown = labels.slice(0, LABELS_SHOWN).map((label) => shortened(label, 40));
  if (labels.length > LABELS_SHOWN) shown.push('…');
  const lines = [`"${words}" also ${excluded ? 'excludes' : 'finds'} ${named}${below}.`];
  if (shown.length > 0) lines.push(`  Labels in use: ${shown.join(', ')}`);
  if (truncated) lines.push('  It has too many concepts or labels, so some were left out.');
  return lines.map((line) => line.replaceAll('\n', ' '));
}
