import { setTimeout } from 'node:timers/promises';
import { LRUCache } from 'lru-cache';
import { interval, Subject, type Subscription } from 'rxjs';
import { isTransient, type Lock, type Locks, Signals } from '#libs/database';
import type { Deposits } from '#libs/deposits';
import { messageOf } from '#libs/errors';
import { Lane } from '#libs/lane';
import type { Originals } from '#libs/originals';
import type { Projector } from '#libs/projector';
import type { Vault } from '#libs/streams';
import type { ImportCounts, ImportResult } from '#libs/vault';
import { Run } from './run.js';
import { RunIndex } from './run-index.js';

export interface QueueSettings {
  readonly databaseUrl: string;
  readonly locks: Locks;
  readonly deposits: Deposits;
  /** Whether it looks for abandoned imports even while none of its own waits behind them. */
  readonly adopts: boolean;
  readonly stopping: AbortSignal;
  readonly warn: (message: string) => void;
}

const TELL_PROGRESS_MS = 500;
/** After a failure to record an import's end that waiting is unlikely to mend, such as a full disk. */
const REST_MS = 30_000;

const lockOf = (id: string): string => `hvault import ${id}`;

/**
 * Carries out the imports in the log. Each is locked by the process that took its file, and any other takes it up if
 * that one dies. Those of one institution or scheme go one after another, so that an older file never overwrites a newer.
 */
export class ImportQueue {
  /** The imports that this process has brought to their end. */
  readonly ended$ = new Subject<ImportResult>();
  readonly index: RunIndex;
  private readonly lane: Lane;
  private readonly changed$ = new Subject<void>();
  private readonly waiting = new Map<string, Lock>();
  private readonly running = new Map<string, { counts: ImportCounts; ended: Promise<void> }>();
  private readonly signals: Signals<{ id: string; counts: ImportCounts }>;
  private readonly elsewhere = new LRUCache<string, ImportCounts>({ max: 1000 });
  private sharing?: Subscription;

  constructor(
    private readonly vault: Vault,
    private readonly originals: Originals,
    private readonly projector: Projector,
    private readonly settings: QueueSettings,
  ) {
    this.index = new RunIndex(vault.log);
    this.signals = new Signals(settings.databaseUrl, 'hvault_imports');
    this.lane = new Lane(
      () => this.launchWhatIsDue().then(() => false),
      (message) => settings.warn(`Imports are held up: ${message}`),
    );
  }

  /** In the whole vault. */
  get unfinished(): number {
    return this.index.unfinished;
  }

  /** Of each import that this process is carrying out. */
  get progress(): ImportCounts[] {
    return [...this.running.values()].map(({ counts }) => counts);
  }

  start(): void {
    this.sharing = this.signals.heard$.subscribe(({ id, counts }) => this.elsewhere.set(id, counts));
    const tell = (): void => this.running.forEach(({ counts }, id) => this.signals.send({ id, counts }));
    this.sharing.add(interval(TELL_PROGRESS_MS).subscribe(tell));
    this.lane.start(this.changed$);
  }

  /** After `stopping` has aborted. What is unfinished is left for the next process. */
  async stop(): Promise<void> {
    await this.lane.stop();
    await Promise.all([...this.running.values()].map(({ ended }) => ended));
    this.sharing?.unsubscribe();
    await this.signals.close();
  }

  /** @param record puts the import in the log */
  async add<Result>(id: string, record: () => Promise<Result>): Promise<Result> {
    const lock = await this.settings.locks.tryTake(lockOf(id));
    try {
      const result = await record();
      if (lock) this.waiting.set(id, lock);
      this.changed$.next();
      return result;
    } catch (error) {
      lock?.release();
      throw error;
    }
  }

  /** How far an unfinished import has come, in this process or another. */
  countsOf(id: string): ImportCounts | undefined {
    return this.running.get(id)?.counts ?? this.elsewhere.get(id);
  }

  private async launchWhatIsDue(): Promise<void> {
    const { adopts } = this.settings;
    if (!adopts && this.waiting.size + this.running.size === 0) return;
    const added = [...this.waiting.keys()];
    const lines = await this.index.lines();
    // One whose lock was lost may have been ended by another process.
    for (const id of added) if (!lines.some((line) => line.includes(id))) this.waiting.delete(id);

    for (const line of lines) {
      const [id] = line;
      if (!id || this.running.has(id)) continue;
      const own = this.waiting.get(id);
      const isNeeded = line.some((each) => this.waiting.has(each));
      const lock = own?.lost.aborted === false ? own : (adopts || isNeeded) && (await this.adopt(id, isNeeded));
      if (lock) this.launch(id, lock);
    }
  }

  /** @param isNeeded without its file it can only be failed, which is left until it holds up another import */
  private async adopt(id: string, isNeeded: boolean): Promise<Lock | undefined> {
    const lock = await this.settings.locks.tryTake(lockOf(id));
    if (!lock || isNeeded) return lock;
    let canEnd = false;
    try {
      const { original, undoes } = (await this.vault.imports.load(id)) ?? {};
      canEnd =
        !!original &&
        (!!undoes || (await this.originals.has(original)) || (await this.vault.isRedacted(original.sha256)));
      return canEnd ? lock : undefined;
    } finally {
      if (!canEnd) lock.release();
    }
  }

  private launch(id: string, lock: Lock): void {
    const { stopping, warn, adopts, deposits } = this.settings;
    const run = new Run(this.vault, this.originals, deposits, this.index, id);
    const interrupted = AbortSignal.any([stopping, lock.lost]);
    const ended = this.projector
      .yieldTo(() => run.carryOut(interrupted))
      .then((result) => {
        this.running.delete(id);
        if (result) this.ended$.next(result);
        this.changed$.next();
      })
      .catch(async (error: unknown) => {
        if (!stopping.aborted) warn(`Import ${id} is interrupted, and will go on: ${messageOf(error)}`);
        if (!adopts) this.waiting.set(id, lock);
        if (!interrupted.aborted && !isTransient(error)) await rest(interrupted);
        this.running.delete(id);
      })
      .finally(() => lock.release());
    this.waiting.delete(id);
    this.running.set(id, { counts: run.counts, ended });
  }
}

function rest(signal: AbortSignal): Promise<void> {
  return setTimeout(REST_MS, undefined, { signal }).catch(() => undefined);
}
