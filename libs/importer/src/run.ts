import { isTransient } from '#libs/database';
import type { Deposits } from '#libs/deposits';
import { messageOf } from '#libs/errors';
import type { Incoming, Originals } from '#libs/originals';
import type { Vault } from '#libs/streams';
import {
  findScheme,
  type ImportEvent,
  type ImportResult,
  type ImportRun,
  noCounts,
  type Origin,
  type RefusedRecord,
} from '#libs/vault';
import { deliverFile } from './deliver-file.js';
import { deliverListed } from './files/deliver.js';
import { emptyQuarantine, listedIn } from './files/listing.js';
import type { RunIndex } from './run-index.js';
import { undoRun } from './undoing.js';
import { whileWindowIsOpen } from './window-watch.js';
import { writersOf } from './writers.js';

export const originOf = (id: string, agent: string): Origin => ({ agent, source: 'import', importRun: id });

/** One attempt to take an import from the start of its file to its end. */
export class Run {
  readonly counts = noCounts();

  constructor(
    private readonly vault: Vault,
    private readonly originals: Originals,
    private readonly deposits: Deposits,
    private readonly index: RunIndex,
    private readonly id: string,
  ) {}

  /**
   * Records the import's end, good or bad. If it is told to stop, or a store is away, it throws instead, and leaves the
   * import for another attempt. Gives nothing if the import had already ended.
   */
  async carryOut(stopping: AbortSignal): Promise<ImportResult | undefined> {
    const run = await this.record({ type: 'ImportTakenUp', data: {} });
    if (!run) return undefined;

    const data = await this.originals.receive(async (report) => {
      const ending = await whileWindowIsOpen(this.vault, run, stopping, (signal) =>
        this.work(run, report, signal),
      ).catch((error: unknown) =>
        stopping.aborted || isTransient(error) ? Promise.reject(error) : { failure: messageOf(error) },
      );
      return { counts: this.counts, report: await report.keep(), ...ending };
    });
    const ended = await this.record({ type: 'ImportFinished', data });
    const { originals } = this;
    if (run.ofFiles && (await originals.has(run.original)))
      await emptyQuarantine(listedIn({ source: () => originals.read(run.original) }), this.id, originals);
    return ended && data;
  }

  /** Gives the run as it then is, or nothing if it had ended. */
  private async record(event: ImportEvent): Promise<ImportRun | undefined> {
    const { vault, id } = this;
    const run = await vault.imports.load(id);
    if (!run) return undefined;
    const { events, state } = await vault.imports.execute(id, originOf(id, run.agent), (now) =>
      now?.result ? [] : [event],
    );
    return events.length > 0 ? state : undefined;
  }

  private async work(run: ImportRun, report: Incoming, stopping: AbortSignal): Promise<Pick<ImportResult, 'quality'>> {
    const { vault, originals, index, id, counts } = this;
    const origin = originOf(id, run.agent);
    const writers = writersOf(vault, origin, run.trail.at(-1)?.status === 'resumed', stopping);
    const setting = { vault, originals, index, ...writers, counts, report, importRun: id, stopping };
    if (run.undoes) {
      await undoRun(run.undoes, setting);
      await this.recordVersion(run);
      await vault.imports.execute(run.undoes, originOf(run.undoes, run.agent), (undone) =>
        undone?.trail.at(-1)?.detail?.endsWith(id) ? [] : [{ type: 'ImportUndone', data: { by: id } }],
      );
      return {};
    }

    if (await vault.isRedacted(run.original.sha256)) throw new Error('Its file has been redacted.');
    if (!(await originals.has(run.original))) throw new Error('Its file is not among the originals.');
    const content = { source: () => originals.read(run.original), bytes: run.original.bytes };
    if (run.ofFiles)
      return {
        quality: await deliverListed(content, run, {
          ...setting,
          deposits: this.deposits,
          owner: id,
          receivedAt: run.startedAt,
          origin,
        }),
      };
    const recordRefusals = (refusals: RefusedRecord[]): Promise<unknown> =>
      this.record({ type: 'RecordsRefused', data: { refusals } });
    const quality = await deliverFile(content, run, { ...setting, recordRefusals });
    await this.recordVersion(run);
    return { quality };
  }

  /** A run that names its scheme and has changed something is that scheme's next version. */
  private async recordVersion({ asked, agent }: ImportRun): Promise<void> {
    const { vault, id: importRun, counts } = this;
    if (!asked.scheme || counts.created + counts.updated + (counts.deprecated ?? 0) === 0) return;
    await vault.changeRegistry(originOf(importRun, agent), (registry) => {
      const scheme = findScheme(registry, asked.scheme ?? '');
      if (!scheme || scheme.versions.some((version) => version.importRun === importRun)) return [];
      return [{ type: 'SchemeVersioned', data: { name: scheme.name, version: scheme.versions.length + 1, importRun } }];
    });
  }
}
