import { setTimeout } from 'node:timers/promises';
import { EMPTY, filter, merge, Subscription, throttleTime } from 'rxjs';
import type { Locks, Signals } from '#libs/database';
import { errorCodeOf } from '#libs/errors';
import { Lane } from '#libs/lane';
import type { Vault } from '#libs/streams';
import { backingOff } from './backing-off.js';
import { type Control, FULL_REPLAY, isPaused, type Liveness, type Purpose } from './control.js';
import { EventWriter } from './event-writer.js';
import { Follower } from './follower.js';
import { basisOf, ensureServing } from './generations.js';
import { Leadership } from './leadership.js';
import { News, type NewsItem, type NewsKind } from './news.js';
import { ObjectWriter } from './object-writer.js';
import { type OutsideProjection, OutsideWriter } from './outside.js';
import { Pace } from './pace.js';
import type { Projection, ViewDb } from './projection.js';
import { cancelReplay, noReplay, requestReplay, setReplayPaused } from './replay-orders.js';
import { Replayer } from './replayer.js';
import { type ProjectionStatus, statusOf } from './status.js';
import { View } from './view.js';
import type { Writer } from './writer.js';

export type ReplayOrder = 'pause' | 'resume' | 'cancel';

export interface Surroundings {
  readonly vault: Vault;
  readonly writers: Control;
  readonly readers: Control;
  readonly aside: ViewDb;
  readonly locks: Locks;
  readonly signals: Signals<NewsItem>;
  readonly patienceMs: number;
  readonly stopping: AbortSignal;
  /** Whether this projection should leave the machine to more urgent work. */
  readonly shouldYield: (runner: Runner) => boolean;
  readonly warn: (message: string) => void;
}

/** Even a yielding projection takes a step this often. */
const LONGEST_REST_MS = 5000;
/** How often a reader in another process says that it waits, and for how long that is believed. */
const DEMAND_MS = { told: 150, believed: 600 };

/** One projection: its view and, while this process leads it, a lane that follows the log and a lane that replays. */
export class Runner {
  readonly projection: Projection;
  readonly view: View;
  private readonly isOutside: boolean;
  private readonly news: News;
  private readonly leadership: Leadership;
  private readonly follower: Follower;
  private readonly replayer: Replayer;
  private readonly lanes: Readonly<Record<'following' | 'replaying' | 'reporting', Lane>>;
  private readonly subscriptions = new Subscription();
  private readonly pace = new Pace();
  private demand?: { readonly kind: NewsKind; readonly at: number };

  constructor(
    listed: Projection | OutsideProjection,
    private readonly around: Surroundings,
  ) {
    const { vault, writers, readers, locks, signals, patienceMs, stopping, warn } = around;
    const [projection, writer] = open(listed, around);
    this.projection = projection;
    this.isOutside = listed.kind === 'outside';
    this.news = new News(projection.name, signals);
    this.leadership = new Leadership(projection.name, locks, writers);
    this.follower = new Follower(projection, writer, vault, this.leadership);
    this.replayer = new Replayer(projection, writer, this.follower, vault, this.leadership, stopping);
    this.view = new View(projection, vault, readers, this.news.wakeUps('advanced'), patienceMs);
    // Another's store may be away for days, and each try renders a page of objects.
    const paced = (step: () => Promise<boolean>): typeof step => (this.isOutside ? backingOff(step, stopping) : step);
    this.lanes = {
      following: new Lane(
        paced(() => this.follow()),
        (message) => warn(`The ${projection.name} view cannot follow the log: ${message}`),
      ),
      replaying: new Lane(
        paced(async () => this.leads && this.replayer.step().catch(nameBlocker)),
        (message) => warn(`The replay of ${projection.name} is held up: ${message}`),
      ),
      reporting: new Lane(
        () => this.leadership.report(this.liveness).then(() => false),
        (message) => warn(`The state of the ${projection.name} view cannot be recorded: ${message}`),
      ),
    };
  }

  get leads(): boolean {
    return this.leadership.isHeld;
  }

  /** By a reader in any process. */
  get isAwaited(): boolean {
    return this.view.isAwaited || this.recentDemand !== undefined;
  }

  /** Whether a reader has waited long, and would be served sooner if the other projections rested. */
  get isUrgent(): boolean {
    if (this.isOutside || this.follower.isPaused || this.lanes.following.trouble) return false;
    return this.view.isLongAwaited || this.recentDemand === 'long-awaited';
  }

  /** Repairs missing tables, and asks for a replay if the rows were made on another basis, unless it is paused. */
  async prepare(): Promise<void> {
    const { vault, writers } = this.around;
    const basis = basisOf(this.projection, await vault.registry());
    const serving = await ensureServing(writers, this.projection, { basis, checkpoint: vault.log.start });
    this.view.startFrom(serving.checkpoint);
    if (serving.basis === basis || (await isPaused(writers, this.projection.name))) return;
    if (!(await this.status()).replay) await this.requestReplay(FULL_REPLAY);
  }

  /** @param mayLead whether it takes the lead whenever that is free, or only reads */
  async start(mayLead: boolean): Promise<void> {
    const { news, view, lanes } = this;
    const awaitedOfOther$ = view.awaited$.pipe(
      filter(() => !this.leads),
      throttleTime(DEMAND_MS.told),
    );
    this.subscriptions.add(awaitedOfOther$.subscribe(() => news.tell(view.isLongAwaited ? 'long-awaited' : 'awaited')));
    if (!mayLead) return;

    const demand$ = news.of('awaited', 'long-awaited');
    this.subscriptions.add(demand$.subscribe(({ kind }) => (this.demand = { kind, at: performance.now() })));
    await this.leadership.takeOver();
    lanes.following.start(merge(this.around.vault.log.appended$, news.wakeUps('asked')).pipe(filter(() => this.leads)));
    lanes.replaying.start(news.wakeUps('asked'));
    lanes.reporting.start(EMPTY);
  }

  async stop(): Promise<void> {
    this.subscriptions.unsubscribe();
    await Promise.all(Object.values(this.lanes).map((lane) => lane.stop()));
  }

  status(): Promise<ProjectionStatus> {
    const { vault, readers } = this.around;
    return statusOf(this.projection, this.leads ? this.liveness : undefined, vault, readers);
  }

  async requestReplay(purpose: Purpose): Promise<void> {
    await requestReplay(this.around.readers, this.projection.name, purpose);
    this.news.tell('asked');
  }

  async steerReplay(order: ReplayOrder): Promise<void> {
    const [{ name }, { readers }] = [this.projection, this.around];
    if (!(await this.status()).replay) throw noReplay(name);
    await (order === 'cancel' ? cancelReplay(readers, name) : setReplayPaused(readers, name, order === 'pause'));
    this.news.tell('asked');
  }

  async setPaused(paused: boolean): Promise<void> {
    await this.around.readers
      .updateTable('hv_projector.projections')
      .set({ paused })
      .where('name', '=', this.projection.name)
      .execute();
    if (!paused) await this.prepare();
    this.news.tell('asked');
  }

  private get liveness(): Liveness {
    const { following, replaying } = this.lanes;
    return { followError: following.trouble, replayError: replaying.trouble, inPlace: this.replayer.inPlace };
  }

  private get recentDemand(): NewsKind | undefined {
    return this.demand && performance.now() < this.demand.at + DEMAND_MS.believed ? this.demand.kind : undefined;
  }

  private async follow(): Promise<boolean> {
    if (!this.leads && !(await this.succeed())) return false;
    const { shouldYield, stopping } = this.around;
    const yieldsUntil = performance.now() + LONGEST_REST_MS;
    const rests = (): boolean =>
      (this.pace.isGathering && !this.isAwaited) || (performance.now() < yieldsUntil && shouldYield(this));
    while (rests() && !stopping.aborted) await setTimeout(10);

    const began = performance.now();
    const { events, checkpoint } = await this.follower.step();
    if (!this.projection.isPrompt) this.pace.noteStep(events, performance.now() - began);
    if (events === 0) return false;
    this.news.tell('advanced', checkpoint);
    return true;
  }

  /** The last leader may have been of another release, or have died in the middle of anything. */
  private async succeed(): Promise<boolean> {
    if (!(await this.leadership.takeOver())) return false;
    await this.prepare().catch((error: unknown) => {
      this.leadership.resign();
      throw error;
    });
    this.replayer.mayHaveRetired = true;
    this.news.tell('asked');
    return true;
  }
}

function open(listed: Projection | OutsideProjection, { vault, aside, stopping }: Surroundings): [Projection, Writer] {
  if (listed.kind === 'events') return [listed, new EventWriter(listed, vault)];
  if (listed.kind !== 'outside') return [listed, new ObjectWriter(listed, vault, stopping)];
  const projection = listed.open({ aside, stopping });
  return [projection, new OutsideWriter(projection, vault, stopping)];
}

function nameBlocker(error: unknown): never {
  if (error instanceof Error && errorCodeOf(error) === '55P03') {
    error.message = 'Another session, such as an SQL client, has a transaction open on the view.';
  }
  throw error;
}
