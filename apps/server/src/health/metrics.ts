import { setTimeout } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import { ImportQueue } from '#libs/importer';
import { type ProjectionStatus, Projector } from '#libs/projector';
import { Proposers, type TaskStatus } from '#libs/proposers';
import { Vault } from '#libs/streams';
import type { Answered } from '../http/request-log.js';
import { FileMetrics } from './file-metrics.js';

const SECONDS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10];
const STATES: readonly ProjectionStatus['state'][] = ['live', 'stale', 'replaying', 'paused', 'failed'];
const OUTCOMES = ['created', 'updated', 'unchanged', 'rejected'] as const;
/** A scrape is most wanted when the database hangs, so it does not wait long for that. */
const PATIENCE_MS = 4000;

/** A gauge for each projection: its name after `hvault_projection_`, its help, and its value if it has one. */
const OF_PROJECTIONS: readonly [string, string, (status: ProjectionStatus) => number | undefined][] = [
  ['lag_events', 'Events that the view has yet to see.', ({ lag }) => lag],
  ['parked_objects', 'Objects that could not be projected.', ({ parked }) => parked],
  ['has_leader', 'Whether any process leads it.', ({ hasLeader }) => Number(hasLeader)],
  ['replay_done', 'Objects or events that the replay under way has loaded.', ({ replay }) => replay?.done],
  ['replay_size', 'Objects or events that the replay under way has to load.', ({ replay }) => replay?.total],
];

/** The figures of Node itself, of which a process has one set however many servers it runs. */
let ofProcess: Registry | undefined;

@Injectable()
export class Metrics {
  private readonly registry = new Registry();
  private readonly requests: Histogram;

  constructor(
    vault: Vault,
    private readonly projector: Projector,
    private readonly imports: ImportQueue,
    private readonly proposers: Proposers,
    private readonly files: FileMetrics,
  ) {
    if (!ofProcess) collectDefaultMetrics({ register: (ofProcess = new Registry()) });
    const registers = [this.registry];
    const counter = (name: string, help: string, labelNames: string[] = []): Counter =>
      new Counter({ name, help, labelNames, registers });
    const histogram = (name: string, help: string, labelNames: string[] = []): Histogram =>
      new Histogram({ name, help, labelNames, registers, buckets: SECONDS });

    this.requests = histogram('hvault_http_request_duration_seconds', 'Time to answer.', ['method', 'route', 'status']);

    const appends = histogram('hvault_append_duration_seconds', 'Time until an append was durable.');
    const appended = counter('hvault_events_appended_total', 'Events that this process has appended.');
    vault.appends$.subscribe(({ events, seconds }) => {
      appends.observe(seconds);
      appended.inc(events);
    });

    files.countIn(this.registry);

    const ended = counter('hvault_imports_ended_total', 'Imports that this process has ended.', ['state']);
    const records = counter('hvault_import_records_total', 'Records of those imports.', ['outcome']);
    for (const state of ['finished', 'failed']) ended.inc({ state }, 0);
    for (const outcome of OUTCOMES) records.inc({ outcome }, 0);
    imports.ended$.subscribe(({ counts, failure }) => {
      ended.inc({ state: failure ? 'failed' : 'finished' });
      for (const outcome of OUTCOMES) records.inc({ outcome }, counts[outcome]);
    });
  }

  noteAnswer({ seconds, ...labels }: Answered): void {
    this.requests.observe(labels, seconds);
  }

  async text(): Promise<string> {
    const registries = [this.registry, await this.snapshot(), ...(ofProcess ? [ofProcess] : [])];
    return Registry.merge(registries).metrics();
  }

  /** How things stand now. What cannot be learnt is left out, rather than shown as it last was. */
  private async snapshot(): Promise<Registry> {
    const { projector, imports } = this;
    const [statuses, definitions, readings = []] = await Promise.all([
      ifSoon(projector.statuses()),
      ifSoon(this.definitions()),
      ifSoon(this.files.readings()),
    ]);
    const registry = new Registry();
    const gauge = (name: string, help: string, labelNames: string[] = []): Gauge =>
      new Gauge({ name: `hvault_${name}`, help, labelNames, registers: [registry] });

    gauge('store_up', 'Whether the log and the views could be read.').set(Number(!!statuses));
    if (statuses) gauge('imports_unfinished', 'Imports in the whole vault that wait or run.').set(imports.unfinished);
    gauge('imports_running', 'Imports that this process is carrying out.').set(imports.progress.length);
    gauge('import_records_read', 'Records that those have read so far.').set(
      imports.progress.reduce((sum, { read }) => sum + read, 0),
    );

    for (const [name, help, value] of readings) if (value !== undefined) gauge(name, help).set(value);

    if (definitions) {
      gauge('definitions_lag', 'Events and visits that enrichments and aggregations have before them.').set(
        definitions.reduce((sum, { lag }) => sum + lag, 0),
      );
      gauge('definitions_failed', 'Enrichments and aggregations that are held up.').set(
        definitions.filter(({ state }) => state === 'failed').length,
      );
    }

    const states = gauge('projection_state', '1 for the state that the view is in.', ['projection', 'state']);
    const leads = gauge('projection_leader', 'Whether this process leads it.', ['projection']);
    for (const { name: projection, state: current } of statuses ?? []) {
      for (const state of STATES) states.set({ projection, state }, Number(state === current));
      leads.set({ projection }, Number(projector.led.includes(projection)));
    }
    for (const [name, help, valueOf] of OF_PROJECTIONS) {
      const values = gauge(`projection_${name}`, help, ['projection']);
      for (const status of statuses ?? []) {
        const value = valueOf(status);
        if (value !== undefined) values.set({ projection: status.name }, value);
      }
    }
    return registry;
  }

  private async definitions(): Promise<TaskStatus[]> {
    const { proposers } = this;
    return Promise.all((await proposers.listed()).map((task) => proposers.statusOf(task)));
  }
}

function ifSoon<Result>(answer: Promise<Result>): Promise<Result | undefined> {
  return Promise.race([answer.catch(() => undefined), setTimeout(PATIENCE_MS, undefined, { ref: false })]);
}
