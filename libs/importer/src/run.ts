import { isTransient } from '#libs/database';
import { messageOf } from '#libs/errors';
import type { Incoming, Originals } from '#libs/originals';
import { DeliveredFile } from '#libs/readers';
import type { Vault } from '#libs/streams';
import type { ImportCounts, ImportResult, ImportRun, Origin } from '#libs/vault';
import { Delivery } from './delivery.js';

export const originOf = (id: string, agent: string): Origin => ({ agent, source: 'import', importRun: id });

/** One attempt to take an import from the start of its file to its end. */
export class Run {
  readonly counts: ImportCounts = { read: 0, created: 0, updated: 0, unchanged: 0, rejected: 0 };

  /** @param isResumed whether an earlier attempt may have written some of the records */
  constructor(
    private readonly vault: Vault,
    private readonly originals: Originals,
    private readonly id: string,
    private readonly isResumed: boolean,
  ) {}

  /**
   * Records the import's end, good or bad. If it is told to stop, or a store is away, it throws instead, and leaves the
   * import for another attempt. Gives nothing if the import had already ended.
   */
  async carryOut(stopping: AbortSignal): Promise<ImportResult | undefined> {
    const { vault, id, counts } = this;
    const run = await vault.imports.load(id);
    if (!run || run.result) return undefined;

    const data = await this.originals.receive(async (report) => {
      const failure = await this.deliver(run, report, stopping).then(
        () => undefined,
        (error: unknown) => (stopping.aborted || isTransient(error) ? Promise.reject(error) : messageOf(error)),
      );
      return { counts, report: await report.keep(), failure };
    });
    const { events } = await vault.imports.execute(id, originOf(id, run.agent), (now) =>
      now?.result ? [] : [{ type: 'ImportFinished', data }],
    );
    return events.length > 0 ? data : undefined;
  }

  private async deliver(run: ImportRun, report: Incoming, stopping: AbortSignal): Promise<void> {
    const { vault, originals, isResumed } = this;
    if (await vault.isRedacted(run.original.sha256)) throw new Error('Its file has been redacted.');
    if (!(await originals.has(run.original))) throw new Error('Its file is not among the originals.');

    const content = { source: () => originals.read(run.original), bytes: run.original.bytes };
    const reading = new DeliveredFile(content, run.options, () => originals.scratch());
    const plan = { ...run, origin: originOf(this.id, run.agent), isResumed };
    await new Delivery(vault, plan, this.counts, report, stopping).run(reading.entries());
  }
}
