import { setTimeout } from 'node:timers/promises';
import { EMPTY } from 'rxjs';
import type { Lock, Locks } from '#libs/database';
import { messageOf } from '#libs/errors';
import { type Destination, harvest } from '#libs/harvester';
import type { Importer, RunIndex } from '#libs/importer';
import { Lane } from '#libs/lane';
import type { Outcome, Vault } from '#libs/streams';
import {
  type Harvest,
  harvestDueAt,
  type HarvestEvent,
  type HarvestResult,
  type ImportRun,
  noCounts,
  Refusal,
  type Source,
  sumOfCounts,
  SYSTEM_AGENT,
  toStorable,
} from '#libs/vault';

export interface ScheduleSettings {
  readonly locks: Locks;
  readonly stopping: AbortSignal;
  readonly warn: (message: string) => void;
}

/** Another process may have begun a harvest and died, which only the source's stream tells. */
const LOOK_AGAIN_MS = 30_000;
const POLL_MS = 200;

const lockOf = ({ name }: Source): string => `hvault harvest ${name}`;

/** Harvests the stored sources, when they are due and when asked. Among all processes, one at a time has each source. */
export class HarvestSchedule {
  private readonly lane: Lane;
  /** A source that is defined anew is another object, and so is looked at at once. */
  private readonly nextLook = new WeakMap<Source, number>();
  private readonly running = new Set<Promise<void>>();

  constructor(
    private readonly vault: Vault,
    private readonly importer: Importer,
    private readonly runs: RunIndex,
    private readonly settings: ScheduleSettings,
  ) {
    this.lane = new Lane(
      () => this.beginWhatIsDue().then(() => false),
      (message) => settings.warn(`Harvests are held up: ${message}`),
    );
  }

  start(): void {
    this.lane.start(EMPTY);
  }

  /** After `stopping` has aborted. What is unfinished is left for the next process. */
  async stop(): Promise<void> {
    await this.lane.stop();
    await Promise.all(this.running);
  }

  /** Resolves once the harvest has begun. */
  async request(source: Source, agent: string, full: boolean): Promise<Outcome<Harvest | undefined, HarvestEvent>> {
    if (!source.url) throw new Refusal('wrong-state', `The source "${source.name}" has no URL to harvest.`);
    const lock = await this.settings.locks.tryTake(lockOf(source));
    if (!lock) throw new Refusal('wrong-state', `The source "${source.name}" is being harvested now.`);
    return this.begin(source, agent, lock, () => [beginningOf(source, full)]);
  }

  private async beginWhatIsDue(): Promise<void> {
    for (const source of (await this.vault.registry()).sources.values()) {
      const now = Date.now();
      if (!source.url || now < (this.nextLook.get(source) ?? 0)) continue;
      const dueAt = harvestDueAt(source, await this.vault.harvests.load(source.name));
      const lock = dueAt <= now && (await this.settings.locks.tryTake(lockOf(source)));
      if (dueAt > now) this.nextLook.set(source, Math.min(dueAt, now + LOOK_AGAIN_MS));
      if (lock)
        await this.begin(source, SYSTEM_AGENT, lock, (last) =>
          harvestDueAt(source, last) <= now ? [beginningOf(source, false)] : [],
        );
    }
  }

  private async begin(
    source: Source,
    agent: string,
    lock: Lock,
    decide: (last: Harvest | undefined) => HarvestEvent[],
  ): Promise<Outcome<Harvest | undefined, HarvestEvent>> {
    const { stopping, warn } = this.settings;
    const outcome = await this.vault.harvests
      .execute(source.name, { agent, source: 'import' }, decide)
      .catch((error: unknown) => {
        lock.release();
        throw error;
      });
    const [began] = outcome.events;
    const interrupted = AbortSignal.any([stopping, lock.lost]);
    const work =
      began?.type === 'HarvestBegan' ? this.carryOut(source, agent, began.data.full, interrupted) : Promise.resolve();
    const ended: Promise<void> = work
      .catch((error: unknown) => {
        if (!stopping.aborted)
          warn(`The harvest of ${source.name} is interrupted, and will go on: ${messageOf(error)}`);
      })
      .finally(() => {
        lock.release();
        this.running.delete(ended);
      });
    this.running.add(ended);
    return outcome;
  }

  private async carryOut(source: Source, agent: string, full: boolean, signal: AbortSignal): Promise<void> {
    const { name, institution, url = '', metadataPrefix, set } = source;
    const result: HarvestResult = { counts: noCounts(), runs: [] };
    const destination: Destination = {
      markOf: (list) => this.runs.markOf(institution, list),
      deliver: async (zip, fileName, mark) => {
        const { id } = await this.importer.start(zip, {
          agent,
          institution,
          fileName,
          options: {},
          source: name,
          harvest: mark,
        });
        result.runs.push(id);
        const { counts, failure } = await this.endOf(id, signal);
        result.counts = sumOfCounts([result.counts, counts]);
        if (failure) throw new Error(`Import ${id} failed. ${failure}`);
      },
    };
    await harvest({ url, metadataPrefix, set, full }, destination, { signal }).catch((error: unknown) => {
      signal.throwIfAborted();
      result.failure = toStorable(messageOf(error));
      this.settings.warn(`The harvest of ${name} failed: ${result.failure}`);
    });
    const data = { source: name, institution, ...result };
    await this.vault.harvests.execute(name, { agent, source: 'import' }, () => [{ type: 'HarvestEnded', data }]);
  }

  private async endOf(id: string, signal: AbortSignal): Promise<NonNullable<ImportRun['result']>> {
    for (; ; await setTimeout(POLL_MS, undefined, { signal })) {
      const result = (await this.vault.imports.load(id))?.result;
      if (result) return result;
    }
  }
}

function beginningOf({ name, institution }: Source, full: boolean): HarvestEvent {
  return { type: 'HarvestBegan', data: { source: name, institution, full } };
}
