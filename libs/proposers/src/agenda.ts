import type { Vault } from '#libs/streams';
import { hashDiffOf, type Registry, REGISTRY_STREAM } from '#libs/vault';
import { aggregationTask } from './aggregation/task.js';
import { enrichmentTask, tiedTasks } from './enrichment/tasks.js';
import { Removals, sweeperOf } from './sweeper.js';
import type { ListedTask, Task } from './task.js';

export interface Plan {
  readonly listed: readonly ListedTask[];
  /** Those, and the one that clears up after removed definitions. */
  readonly tasks: readonly Task[];
  /** A run on any other basis is worth nothing. */
  basisOf(task: Task): string;
}

/** What the registry wants done at present. */
export class Agenda {
  private readonly removals: Removals;
  private last?: { readonly registry: Registry; readonly plan: Plan };
  private source?: string;

  constructor(private readonly vault: Vault) {
    this.removals = new Removals(vault.log);
  }

  async plan(): Promise<Plan> {
    const registry = await this.vault.registry();
    if (this.last?.registry === registry) return this.last.plan;

    const listed = [
      ...[...registry.enrichments.values()].map((enrichment) => enrichmentTask(registry, enrichment)),
      ...tiedTasks(registry),
      ...[...registry.aggregations.values()].map((aggregation) => aggregationTask(registry, aggregation)),
    ];
    const removals = await this.removals.all();
    const tasks = removals.length > 0 ? [...listed, sweeperOf(registry, removals)] : listed;
    const source = (this.source ??= await this.firstEvent());
    const plan = { listed, tasks, basisOf: ({ basis }: Task) => hashDiffOf({ source, basis }) };
    this.last = { registry, plan };
    return plan;
  }

  /** With its position, for positions mean nothing in another store. */
  private async firstEvent(): Promise<string> {
    const [first] = await this.vault.log.readStream(REGISTRY_STREAM, 0, 1);
    return `${first?.id} ${first?.position}`;
  }
}
