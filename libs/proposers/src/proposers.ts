import { setTimeout } from 'node:timers/promises';
import { Subject } from 'rxjs';
import type { Position } from '#libs/event-log';
import { Lane } from '#libs/lane';
import type { Lookups } from '#libs/lookup';
import type { Vault } from '#libs/streams';
import { type DefinitionKind, Refusal } from '#libs/vault';
import { Agenda } from './agenda.js';
import { Crew, type CrewSettings } from './crew.js';
import { Ledger } from './ledger.js';
import { statusOf, type TaskStatus } from './status.js';
import { SWEEPER } from './sweeper.js';
import { openBooks, type Run } from './tables.js';
import type { ListedTask } from './task.js';

export interface ProposerSettings extends CrewSettings {
  readonly databaseUrl: string;
  /** How long a request waits for work that lags. */
  readonly patienceMs: number;
}

/** Most waits are for a few objects, so the first looks come soon. */
const LOOK_AGAIN_MS = { first: 20, longest: 200 };

/** Enrichments and aggregations as one process has them: it can tell how all stand, and does the work if it has the lock. */
export class Proposers {
  private readonly agenda: Agenda;
  private readonly ledger: Ledger;
  private readonly crew: Crew;
  private readonly lane: Lane;
  private readonly wake$ = new Subject<void>();
  private readonly waits = new Set<readonly string[]>();
  private isStarted = false;

  constructor(
    private readonly vault: Vault,
    lookups: Pick<Lookups, 'of'>,
    private readonly settings: ProposerSettings,
  ) {
    const isAwaited = (task: string): boolean => [...this.waits].some((tasks) => tasks.includes(task));
    this.agenda = new Agenda(vault);
    this.ledger = new Ledger(openBooks(settings.databaseUrl));
    this.crew = new Crew(vault, lookups, this.ledger, { wake$: this.wake$, isAwaited }, settings);
    this.lane = new Lane(
      async () => this.crew.staff(await this.agenda.plan()).then(() => false),
      (message) => settings.warn(`Proposals are held up: ${message}`),
    );
  }

  /** Has the work looked at now. A process that is never woken does none. */
  wake(): void {
    if (this.settings.stopping.aborted) return;
    if (this.isStarted) return this.wake$.next();
    this.isStarted = true;
    this.lane.start(this.wake$);
  }

  /** After `stopping` has aborted. What is unfinished is left for the next process. */
  async stop(): Promise<void> {
    await this.lane.stop();
    await this.crew.dismiss();
    await this.ledger.db.destroy();
  }

  async listed(kind?: DefinitionKind): Promise<ListedTask[]> {
    return (await this.agenda.plan()).listed.filter((task) => !kind || task.kind === kind);
  }

  async statusOf(task: ListedTask): Promise<TaskStatus> {
    return statusOf(task, (await this.currentRun(task.key))?.run, this.vault.log, this.ledger.db);
  }

  /** From the first object, and with its counts at nought. */
  async runAgain({ key }: ListedTask): Promise<void> {
    await this.ledger.forget(key);
    this.wake();
  }

  /**
   * Waits until each task has dealt with the log up to a position, or has failed and rests. It gives those failures.
   * @param alsoRemoved whether the proposals of removed definitions must have lapsed too
   */
  async reach(tasks: readonly ListedTask[], position: Position, alsoRemoved: boolean): Promise<string[]> {
    const { stopping, patienceMs } = this.settings;
    const keys = [...tasks.map(({ key }) => key), ...(alsoRemoved ? [SWEEPER] : [])];
    const giveUpAt = performance.now() + patienceMs;
    this.waits.add(keys);
    try {
      for (let ms = LOOK_AGAIN_MS.first; !stopping.aborted; ms = Math.min(1.5 * ms, LOOK_AGAIN_MS.longest)) {
        const standings = await Promise.all(keys.map((key) => this.standingOf(key, position)));
        if (standings.every(({ isBehind }) => !isBehind)) return standings.flatMap(({ failure }) => failure ?? []);
        if (performance.now() > giveUpAt)
          throw new Refusal('view-behind', `Not all has been proposed yet for the log up to position ${position}.`);
        this.wake();
        await setTimeout(ms);
      }
      throw new Refusal('unavailable', 'The server is stopping.');
    } finally {
      this.waits.delete(keys);
    }
  }

  private async standingOf(key: string, position: Position): Promise<{ isBehind: boolean; failure?: string }> {
    const current = await this.currentRun(key);
    if (!current) return { isBehind: false };
    const { reached, retry_at, failure } = current.run ?? {};
    if (reached && this.vault.log.compare(reached, position) >= 0) return { isBehind: false };
    const rests = !!retry_at && Date.parse(retry_at) > Date.now();
    return rests ? { isBehind: false, failure: failure ?? '' } : { isBehind: true };
  }

  /** Nothing if there is no such task, and no run if it has not begun on its present basis. */
  private async currentRun(key: string): Promise<{ run?: Run } | undefined> {
    const plan = await this.agenda.plan();
    const task = plan.tasks.find((each) => each.key === key);
    if (!task) return undefined;
    const run = await this.ledger.runOf(key);
    return run?.basis === plan.basisOf(task) ? { run } : {};
  }
}
