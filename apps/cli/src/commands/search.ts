import type { SearchResult } from '#apps/server';
import type { ProjectionStatus } from '#libs/projector';
import { withServer } from '../connection.js';
import { figure, print, table, tell } from '../output.js';
import type { GlobalOptions } from '../settings.js';

export interface SearchOptions extends GlobalOptions {
  readonly filter?: readonly string[];
  readonly from?: string;
  readonly to?: string;
  readonly limit?: string;
  readonly facets?: boolean;
}

const NOTICEABLE_LAG = 100;

const shortened = (text: string, length: number): string =>
  text.length > length ? `${text.slice(0, length - 1)}…` : text;

export async function search(words: readonly string[], options: SearchOptions): Promise<void> {
  const { filter, from, to, limit, facets, json } = options;
  const parameters = { q: words.join(' '), filter, from, to, limit, facetLimit: json ? undefined : facets ? 5 : 0 };
  const result = await withServer(options, 'read', async (client) => {
    const { lag } = await client.get<ProjectionStatus>('/v1/projections/search');
    if (lag > NOTICEABLE_LAG)
      tell(`The search view is ${figure(lag)} events behind. It catches up while the vault is open.`);
    return client.get<SearchResult>('/v1/search', parameters);
  });

  const hits = result.items.map(({ institution, localId, title, creator, date }) => [
    institution,
    shortened(localId, 40),
    shortened(title, 50),
    shortened(creator.join('; '), 36),
    shortened(date.join('; '), 24),
  ]);
  const counts = Object.entries(result.facets)
    .filter(([, values]) => values.length > 0)
    .map(([name, values]) => [
      name,
      values.map(({ value, count }) => `${shortened(value, 40)} (${figure(count)})`).join(', '),
    ]);
  const shown = hits.length < result.total ? `, the first ${hits.length} shown` : '';
  print(options, result, [...table(hits), `${figure(result.total)} found${shown}.`, ...table(counts)]);
}
