import { randomUUID } from 'node:crypto';
import type { Incoming } from '#libs/originals';
import type { Entry } from '#libs/readers';
import type { Vault } from '#libs/streams';
import { deliverRecord, type ImportCounts, type ImportPlan, objectIdOf, type Origin } from '#libs/vault';
import { addToReport, type Note } from './report.js';

/** Records in flight together share their commits. */
const RECORDS_AT_ONCE = 250;

export interface DeliveryPlan extends ImportPlan {
  readonly origin: Origin;
  /** Whether an earlier attempt may have written some of the records. */
  readonly isResumed: boolean;
}

/** Writes the records of one file to the log, and counts what became of them. */
export class Delivery {
  private readonly firstLines = new Map<string, number>();

  constructor(
    private readonly vault: Vault,
    private readonly plan: DeliveryPlan,
    private readonly counts: ImportCounts,
    private readonly report: Incoming,
    private readonly stopping: AbortSignal,
  ) {}

  /** The next records are read and decided while the last are being committed. No write outlasts the call. */
  async run(entries: AsyncIterable<Entry>): Promise<void> {
    const inFlight: Promise<PromiseSettledResult<Note[]>[]>[] = [];
    const land = async (): Promise<void> => {
      const results = (await inFlight.shift()) ?? [];
      await addToReport(
        this.report,
        this.plan.origin.importRun,
        results.flatMap((result) => (result.status === 'fulfilled' ? result.value : [])),
      );
      for (const result of results) if (result.status === 'rejected') throw result.reason;
    };

    try {
      for await (const group of inGroups(entries, RECORDS_AT_ONCE)) {
        this.stopping.throwIfAborted();
        inFlight.push(Promise.allSettled(group.map((entry) => this.take(entry))));
        if (inFlight.length > 2) await land();
      }
      while (inFlight.length > 0) await land();
    } finally {
      await Promise.all(inFlight);
    }
  }

  private async take({ line = 1, record, rejection, warning }: Entry): Promise<Note[]> {
    const notes: Note[] = warning ? [{ line, kind: 'warning', message: warning }] : [];
    if (rejection) return this.reject(line, rejection);
    if (!record) return notes;

    const firstLine = this.firstLines.get(record.localId);
    if (firstLine)
      return this.reject(
        line,
        `the ID "${record.localId}" is already on line ${firstLine}, which was imported. Give each row its own.`,
      );
    this.firstLines.set(record.localId, line);

    const { institution, options, origin } = this.plan;
    const delivery = {
      ...record,
      institution,
      dataset: options.dataset,
      format: options.as ?? record.format,
      annotation: randomUUID(),
    };
    const id = objectIdOf(institution, record.localId);
    const { events, state } = await this.vault.objects.execute(id, origin, (object) => {
      // Another process may have taken the import over, and a later one may have followed it.
      this.stopping.throwIfAborted();
      return deliverRecord(object, delivery);
    });

    const written = events.length === 0 && this.plan.isResumed ? await this.vault.objects.history(id) : events;
    const types = written.filter(({ importRun }) => importRun === origin.importRun).map(({ type }) => type);
    this.counts.read++;
    this.counts[types.length === 0 ? 'unchanged' : types.includes('ObjectRegistered') ? 'created' : 'updated']++;
    if (types.includes('ObjectReinstated')) {
      notes.push({
        line,
        kind: 'warning',
        message: `"${record.localId}" had been withdrawn. Its record has changed, so it is public again.`,
      });
    }
    if (types.includes('AnnotationPosted') && state?.redactedRecords.size) {
      notes.push({
        line,
        kind: 'warning',
        message: `an earlier row for "${record.localId}" was redacted. This one differs from its last version, so it is kept: see that it does not hold the same data.`,
      });
    }
    return notes;
  }

  private reject(line: number, message: string): Note[] {
    this.counts.read++;
    this.counts.rejected++;
    return [{ line, kind: 'rejected', message }];
  }
}

async function* inGroups<Item>(items: AsyncIterable<Item>, size: number): AsyncGenerator<Item[]> {
  let group: Item[] = [];
  for await (const item of items) {
    if (group.push(item) < size) continue;
    yield group;
    group = [];
  }
  yield group;
}
