import { sql } from 'kysely';
import { connect, type Locks, type Query, Signals } from '#libs/database';
import type { Vault } from '#libs/streams';
import { Refusal } from '#libs/vault';
import { type Carrier, countAnnotations, type FormatUse, listCarriers } from './carriers.js';
import { type Control, type ControlTables, ensureControlTables } from './control.js';
import type { NewsItem } from './news.js';
import type { OutsideProjection } from './outside.js';
import type { Projection, ViewDb } from './projection.js';
import { type ReplayOrder, Runner } from './runner.js';
import { noteSource } from './source.js';
import type { ProjectionStatus } from './status.js';
import type { View } from './view.js';

export interface ProjectorSettings {
  readonly databaseUrl: string;
  readonly locks: Locks;
  /** How long a read waits for a view that lags. */
  readonly patienceMs: number;
  readonly warn: (message: string) => void;
}

/** The projections as one process has them: it reads all, and writes those that it leads. */
export class Projector {
  /** How long a read waits for a view that lags. */
  readonly patienceMs: number;
  private readonly runners: readonly Runner[];
  private readonly writers: Control;
  private readonly readers: Control;
  private readonly aside: ViewDb;
  private readonly signals: Signals<NewsItem>;
  private readonly stopping = new AbortController();
  private urgentJobs = 0;

  constructor(
    projections: readonly (Projection | OutsideProjection)[],
    private readonly vault: Vault,
    { databaseUrl, locks, patienceMs, warn }: ProjectorSettings,
  ) {
    this.patienceMs = patienceMs;
    const writers = (this.writers = connect<ControlTables>(databaseUrl, {
      connections: 2 * projections.length,
      prepares,
    }));
    const readers = (this.readers = connect<ControlTables>(databaseUrl, {
      connections: 6,
      prepares,
      admit: limitIdleness,
    }));
    const aside = (this.aside = connect<object>(databaseUrl, { connections: 1 }));
    const signals = (this.signals = new Signals<NewsItem>(databaseUrl, 'hv_projector'));
    const shouldYield = ({ isAwaited }: Runner): boolean =>
      !isAwaited && (this.urgentJobs > 0 || this.runners.some((other) => other.leads && other.isUrgent));
    const around = { vault, writers, readers, aside, locks, signals, stopping: this.stopping.signal };
    this.runners = projections.map(
      (projection) => new Runner(projection, { ...around, patienceMs, shouldYield, warn }),
    );
  }

  /** The names of the projections that this process leads now. */
  get led(): string[] {
    return this.runners.filter(({ leads }) => leads).map(({ projection }) => projection.name);
  }

  /** @param mayLead the projections that it leads whenever no other process does; without it, all */
  async start(mayLead?: readonly string[]): Promise<void> {
    const candidates = mayLead?.map((name) => this.runner(name)) ?? this.runners;
    await this.prepare(this.runners);
    for (const runner of this.runners) await runner.start(candidates.includes(runner));
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await Promise.all(this.runners.map((runner) => runner.stop()));
    await Promise.all([this.writers.destroy(), this.readers.destroy(), this.aside.destroy(), this.signals.close()]);
  }

  /** Throws unless the database of the views answers. */
  async ping(): Promise<void> {
    await sql`select`.execute(this.readers);
  }

  view(name: string): View {
    return this.runner(name).view;
  }

  /** The objects that have annotations in a format, or held ones, among all that has been written. */
  async carriersOf(format: string, which: 'all' | 'holding'): Promise<Carrier[]> {
    const view = this.runners.find(({ projection }) => projection.kind === 'objects')?.view;
    const list = (db: ViewDb): Promise<Carrier[]> =>
      listCarriers(db as unknown as Control, format, which === 'holding');
    return (await view?.read(await this.vault.log.head(), list)) ?? [];
  }

  /** As a view has them now, which may lag or be stale. */
  async formatUses(): Promise<FormatUse[]> {
    const view = this.runners.find(({ projection }) => projection.kind === 'objects')?.view;
    return (await view?.read(undefined, (db) => countAnnotations(db as unknown as Control))) ?? [];
  }

  status(name: string): Promise<ProjectionStatus> {
    return this.runner(name).status();
  }

  statuses(): Promise<ProjectionStatus[]> {
    return Promise.all(this.runners.map((runner) => runner.status()));
  }

  /**
   * With a format, only the objects that carry it are rendered again. A check builds all aside, and then compares it
   * with the live view rather than take its place.
   */
  async replay(name: string, { format = '', check = false }: { format?: string; check?: boolean } = {}): Promise<void> {
    const runner = this.runner(name);
    const { state } = await runner.status();
    if (check && state === 'paused')
      throw new Refusal('wrong-state', `The ${name} view is paused. Resume it, and then check it.`);
    if (state === 'failed') await this.prepare([runner]);
    await runner.requestReplay({ format, is_check: check });
  }

  /** For a change in the registry that rows depend on. It replays the views that were made before it. */
  replayOutdated(): Promise<void> {
    return this.prepare(this.runners);
  }

  async steerReplay(name: string, order: ReplayOrder): Promise<ProjectionStatus> {
    await this.runner(name).steerReplay(order);
    return this.status(name);
  }

  async setPaused(name: string, paused: boolean): Promise<ProjectionStatus> {
    await this.runner(name).setPaused(paused);
    return this.status(name);
  }

  /** While the work runs, the projections mostly rest, except any that a reader waits for. */
  async yieldTo<Result>(work: () => Promise<Result>): Promise<Result> {
    this.urgentJobs++;
    try {
      return await work();
    } finally {
      this.urgentJobs--;
    }
  }

  private async prepare(runners: readonly Runner[]): Promise<void> {
    await ensureControlTables(
      this.readers,
      this.runners.map(({ projection }) => projection.name),
    );
    await noteSource(this.readers, this.vault.log);
    for (const runner of runners) await runner.prepare();
  }

  private runner(name: string): Runner {
    const runner = this.runners.find(({ projection }) => projection.name === name);
    if (runner) return runner;
    const names = this.runners.map(({ projection }) => projection.name).join(', ');
    throw new Refusal('not-found', `There is no projection "${name}". There are: ${names}.`);
  }
}

/** A prepared statement may not change its columns, and `*` may mean others in each generation of a view. */
function prepares(text: string): boolean {
  return text.startsWith('insert') || text.includes('from "hv_projector".') || !/[ .]\*/.test(text);
}

/** A reader that has frozen must not keep a retired generation from being dropped. */
function limitIdleness(query: Query): Promise<unknown> {
  return query(`set idle_in_transaction_session_timeout = '60s'`);
}
