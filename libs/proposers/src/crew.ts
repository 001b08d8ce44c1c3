import { auditTime, merge, type Observable } from 'rxjs';
import type { Lock, Locks } from '#libs/database';
import { Lane } from '#libs/lane';
import type { Lookups } from '#libs/lookup';
import { Turns, type Vault } from '#libs/streams';
import type { Plan } from './agenda.js';
import type { Ledger } from './ledger.js';
import { paced } from './pace.js';
import { Scribe } from './scribe.js';
import type { Task } from './task.js';
import { Worker } from './worker.js';

export interface CrewSettings {
  readonly locks: Locks;
  readonly stopping: AbortSignal;
  readonly isImporting: () => boolean;
  readonly warn: (message: string) => void;
}

export interface Demand {
  readonly wake$: Observable<unknown>;
  readonly isAwaited: (task: string) => boolean;
}

interface Shift {
  readonly basis: string;
  readonly lane: Lane;
  readonly ending: AbortController;
}

const LOCK = 'hvault proposers';
/** Writes that come within this time are dealt with in one round. */
const GATHER_MS = 250;

/** While this process has the lock, it keeps a worker on each task. Each has a lane, so that none holds up another. */
export class Crew {
  private readonly shifts = new Map<string, Shift>();
  private readonly turns = new Turns();
  private lock?: Lock;
  private staffed?: Plan;

  constructor(
    private readonly vault: Vault,
    private readonly lookups: Pick<Lookups, 'of'>,
    private readonly ledger: Ledger,
    private readonly demand: Demand,
    private readonly settings: CrewSettings,
  ) {}

  /** One call at a time. Without tasks it takes no lock and touches no table. */
  async staff(plan: Plan): Promise<void> {
    if (this.lock?.lost.aborted) await this.dismiss();
    if (plan.tasks.length === 0 || plan === this.staffed) return;
    const lock = (this.lock ??= await this.settings.locks.tryTake(LOCK));
    if (!lock) return;

    const bases = new Map(plan.tasks.map((task) => [task.key, plan.basisOf(task)]));
    await this.end((key, { basis }) => bases.get(key) !== basis);
    await this.ledger.forgetAllBut([...bases.keys()]);
    for (const task of plan.tasks)
      if (!this.shifts.has(task.key)) this.shifts.set(task.key, this.shiftFor(task, plan.basisOf(task), lock));
    this.staffed = plan;
  }

  async dismiss(): Promise<void> {
    await this.end(() => true);
    this.lock?.release();
    this.lock = this.staffed = undefined;
  }

  private async end(isOver: (key: string, shift: Shift) => boolean): Promise<void> {
    const over = [...this.shifts].filter(([key, shift]) => isOver(key, shift));
    for (const [key, { ending }] of over) {
      ending.abort();
      this.shifts.delete(key);
    }
    await Promise.all(over.map(([, { lane }]) => lane.stop()));
  }

  private shiftFor(task: Task, basis: string, lock: Lock): Shift {
    const { vault, lookups, ledger, turns, demand } = this;
    const { stopping, isImporting, warn } = this.settings;
    const ending = new AbortController();
    const signal = AbortSignal.any([stopping, lock.lost, ending.signal]);
    const means = { vault, lookups, db: ledger.db, scribe: new Scribe(vault), turns, signal };
    const worker = new Worker(task, basis, ledger, means, warn);
    const isAwaited = (): boolean => demand.isAwaited(task.key);
    const lane = new Lane(
      paced(() => worker.step(isAwaited()), { isAwaited, isImporting, signal }),
      (message) => warn(`Proposals for ${task.key} are held up: ${message}`),
    );
    lane.start(merge(demand.wake$, vault.log.appended$.pipe(auditTime(GATHER_MS))));
    return { basis, lane, ending };
  }
}
