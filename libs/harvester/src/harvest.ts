import { hash } from 'node:crypto';
import type { Readable } from 'node:stream';
import { parseInstant } from '#libs/dates';
import type { HarvestMark } from '#libs/vault';
import { Batch } from './batch.js';
import { type List, listOf, type ListRequest } from './list.js';
import { Repository, type Surroundings } from './repository.js';
import type { Response } from './response.js';

export interface HarvestRequest extends ListRequest {
  /** Asks for all records, however far earlier harvests have come. */
  readonly full?: boolean;
  /** Times in UTC. A harvest with either is a one-off: it neither reads nor moves the mark. */
  readonly from?: string;
  readonly until?: string;
}

/** A vault, in this process or far away. It alone remembers how far a harvest has come. */
export interface Destination {
  markOf(list: string): Promise<HarvestMark | undefined>;
  /** Resolves once the pages have been imported. */
  deliver(zip: Readable, fileName: string, mark: HarvestMark | undefined): Promise<void>;
  progress?(records: number, of: number | undefined): void;
}

/** Brings in what has changed since the last harvest of the list, or the rest of one that failed. */
export async function harvest(
  request: HarvestRequest,
  destination: Destination,
  around: Surroundings = {},
): Promise<void> {
  const list = listOf(request);
  const isOneOff = !!(request.from ?? request.until);
  const last = isOneOff || request.full ? undefined : await destination.markOf(list.name);
  let batch = new Batch();
  let mark: HarvestMark | undefined;
  const flush = async (): Promise<void> => {
    const full = batch;
    batch = new Batch();
    if (!full.isEmpty)
      await destination.deliver(full.zipped(), `${list.base.hostname}.zip`, isOneOff ? undefined : mark);
  };

  let records = 0;
  try {
    for await (const page of pagesOf(list, request, last, around)) {
      if (!batch.canTake(page.response)) await flush();
      batch.add(page.response);
      mark = page.mark;
      destination.progress?.((records += page.response.identifiers.length), page.response.completeListSize);
    }
  } finally {
    // What came before a failure is kept, and the next harvest goes on from there.
    if (!around.signal?.aborted) await flush();
  }
}

async function* pagesOf(
  list: List,
  request: HarvestRequest,
  last: HarvestMark | undefined,
  around: Surroundings,
): AsyncGenerator<{ response: Response; mark: HarvestMark }> {
  const repository = new Repository(list.base, around);
  const resume = (resumptionToken: string): Promise<Response> =>
    repository.ask({ verb: 'ListRecords', resumptionToken });
  const from = request.from ?? (last?.token ? last.from : last?.begunAt);

  // Not every repository answers an expired token as the protocol says. If it is down, beginning again fails too.
  let response = last?.token ? await resume(last.token).catch(() => around.signal?.throwIfAborted()) : undefined;
  let begunAt = last?.begunAt ?? '';
  if (!response || response.error) {
    if (last?.token)
      around.tell?.(`${repository.name} no longer knows where the last harvest broke off, so that one begins again.`);
    const asked = new Date().toISOString();
    response = await repository.ask({ ...list.arguments, ...(await datesFor(repository, from, request.until)) });
    begunAt = parseInstant(response.responseDate ?? '', 'first') ?? asked;
    if (response.error?.code === 'noRecordsMatch' && !last?.token) return;
  }

  const seen = new Set<string>();
  for (; ; response = await resume(response.token)) {
    const { error, token, identifiers } = response;
    if (error && error.code !== 'noRecordsMatch')
      throw repository.failure(
        `answered with the error ${error.code}: ${error.message.slice(0, 300).replace(/\.$/, '')}`,
      );
    // Some keep their place themselves and give the same token each time, so the token alone proves nothing.
    const page = hash('sha256', JSON.stringify([token, identifiers]), 'base64');
    if (seen.has(page)) throw repository.failure('gives the same page again and again');
    seen.add(page);
    yield { response, mark: { list: list.name, begunAt, from, token } };
    if (!response.token) return;
  }
}

/** Every repository takes days. Seconds go only to one that declares them. */
async function datesFor(repository: Repository, from?: string, until?: string): Promise<List['arguments']> {
  if (!from && !until) return {};
  const { granularity = '' } = await repository.ask({ verb: 'Identify' });
  const cut = (time?: string): string | undefined =>
    time && (/T/.test(granularity) ? `${time.slice(0, 19)}Z` : time.slice(0, 10));
  return { from: cut(from), until: cut(until) };
}
