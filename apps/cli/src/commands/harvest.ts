import { parseInstant } from '#libs/dates';
import { type Destination, harvest } from '#libs/harvester';
import type { HarvestMark } from '#libs/vault';
import { UsageError } from '../failures.js';
import { figure, tell } from '../output.js';
import { type Started, withRuns } from '../runs.js';
import type { GlobalOptions } from '../settings.js';

const TELL_EVERY_MS = 5000;

export interface ListOptions extends GlobalOptions {
  readonly institution: string;
  readonly prefix?: string;
  readonly set?: string;
  readonly mapping?: string;
  readonly as?: string;
  readonly dataset?: string;
}

/** This process calls the repository, so it may be one that only the institution can reach. */
export async function harvestUrl(
  url: string,
  options: ListOptions & { source?: string; from?: string; until?: string; full?: boolean },
): Promise<void> {
  if (!URL.canParse(url) || !/^https?:/i.test(url))
    throw new UsageError('The URL must begin with http:// or https://.');
  const { institution, prefix: metadataPrefix, set, full, mapping, as, dataset, source } = options;
  const request = {
    url,
    metadataPrefix,
    set,
    full,
    from: instantOf(options.from, 'first'),
    until: instantOf(options.until, 'last'),
  };
  let toldAt = performance.now();

  await withRuns(
    options,
    async (client, follow) => {
      const markPath = `/v1/institutions/${encodeURIComponent(institution)}/harvest-mark`;
      const destination: Destination = {
        markOf: async (list) => (await client.get<{ mark: HarvestMark | null }>(markPath, { list })).mark ?? undefined,
        async deliver(zip, fileName, { list, begunAt, from, token }: Partial<HarvestMark> = {}) {
          const marked = { harvestList: list, harvestBegunAt: begunAt, harvestFrom: from, harvestToken: token };
          await follow(
            await client.upload<Started>(
              '/v1/imports',
              { institution, fileName, mapping, as, dataset, source, ...marked },
              zip,
            ),
          );
        },
        progress(records, of) {
          if (performance.now() < toldAt + TELL_EVERY_MS) return;
          toldAt = performance.now();
          tell(`Fetched ${figure(records)}${of ? ` of ${figure(of)}` : ''} records.`);
        },
      };
      await harvest(request, destination, { tell });
    },
    ['The repository has no records to give: none match, or none have changed since the last harvest.'],
  );
}

function instantOf(text: string | undefined, side: 'first' | 'last'): string | undefined {
  const instant = text === undefined ? undefined : parseInstant(text, side);
  if (text !== undefined && !instant)
    throw new UsageError(`"${text}" is no date. Write it as 2025-03-31 or 2025-03-31T14:30:00Z.`);
  return instant;
}
