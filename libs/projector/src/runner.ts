import { setTimeout } from 'node:timers/promises';
import { merge, Subject } from 'rxjs';
import type { Vault } from '#libs/streams';
import type { Control } from './control.js';
import { EventWriter } from './event-writer.js';
import { Follower } from './follower.js';
import { Lane } from './lane.js';
import { ObjectWriter } from './object-writer.js';
import type { Projection } from './projection.js';
import { Replayer } from './replayer.js';
import { type ProjectionStatus, statusOf } from './status.js';
import { View } from './view.js';

export interface Surroundings {
  readonly vault: Vault;
  readonly writers: Control;
  readonly readers: Control;
  readonly patienceMs: number;
  readonly stopping: AbortSignal;
  /** Whether this projection should leave the machine to more urgent work. */
  readonly shouldYield: (runner: Runner) => boolean;
  readonly warn: (message: string) => void;
}

/** Even a yielding projection takes a step this often. */
const LONGEST_REST_MS = 5000;

/** One projection at work: a lane that follows the log, a lane that replays, and the view that both feed. */
export class Runner {
  readonly view: View;
  private readonly follower: Follower;
  private readonly replayer: Replayer;
  private readonly following: Lane;
  private readonly replaying: Lane;
  private readonly advanced$ = new Subject<void>();
  private readonly asked$ = new Subject<void>();

  constructor(
    readonly projection: Projection,
    private readonly around: Surroundings,
  ) {
    const { vault, writers, readers, patienceMs, stopping } = around;
    const writer =
      projection.kind === 'events' ? new EventWriter(projection, vault) : new ObjectWriter(projection, vault, stopping);
    this.follower = new Follower(projection, writer, vault, writers);
    this.replayer = new Replayer(projection, writer, this.follower, vault, writers, stopping);
    this.view = new View(projection, vault, readers, this.advanced$, patienceMs);
    this.following = new Lane(
      () => this.follow(),
      (message) => around.warn(`The ${projection.name} view cannot follow the log: ${message}`),
    );
    this.replaying = new Lane(
      () => this.replayer.step(),
      (message) => around.warn(`The replay of ${projection.name} is held up: ${message}`),
    );
  }

  /** Repairs missing tables, and asks for a replay if the rows were made on another basis. */
  async prepare(): Promise<void> {
    const { basis, checkpoint } = await this.follower.prepare();
    this.view.startFrom(checkpoint);
    const isOutdated = basis !== this.projection.basisOf(await this.around.vault.registry());
    if (isOutdated && !(await this.status()).replay) await this.requestReplay();
  }

  start(): void {
    this.following.start(merge(this.around.vault.log.appended$, this.asked$));
    this.replaying.start(this.asked$);
  }

  async stop(): Promise<void> {
    await Promise.all([this.following.stop(), this.replaying.stop()]);
  }

  status(): Promise<ProjectionStatus> {
    const live = {
      followError: this.following.trouble,
      replayError: this.replaying.trouble,
      inPlace: this.replayer.inPlace,
    };
    return statusOf(this.projection.name, live, this.around.vault, this.around.readers);
  }

  /** The request is stored, so it is met even if the process ends first. */
  async requestReplay(format = ''): Promise<void> {
    const { name } = this.projection;
    await this.around.readers.transaction().execute(async (trx) => {
      await trx.updateTable('hv_projector.projections').set({ replay_error: null }).where('name', '=', name).execute();
      await trx.insertInto('hv_projector.replay_requests').values({ projection: name, format }).execute();
    });
    this.asked$.next();
  }

  async setPaused(paused: boolean): Promise<void> {
    await this.around.readers
      .updateTable('hv_projector.projections')
      .set({ paused })
      .where('name', '=', this.projection.name)
      .execute();
    this.asked$.next();
  }

  private async follow(): Promise<boolean> {
    const { shouldYield, stopping } = this.around;
    const restUntil = performance.now() + LONGEST_REST_MS;
    while (shouldYield(this) && !stopping.aborted && performance.now() < restUntil) await setTimeout(25);

    const advanced = await this.follower.step();
    if (advanced) this.advanced$.next();
    return advanced;
  }
}
