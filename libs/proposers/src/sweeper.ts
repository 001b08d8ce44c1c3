import type { EventLog } from '#libs/event-log';
import {
  covers,
  type DefinitionKind,
  type HeritageObject,
  letLapse,
  type Proposal,
  type Registry,
  REGISTRY_STREAM,
} from '#libs/vault';
import { objectsNamed } from './hubs.js';
import { type Task, taskKeyOf, type Watch } from './task.js';

export const SWEEPER = 'removed definitions';

const REMOVALS: Readonly<Record<string, DefinitionKind>> = {
  EnrichmentRemoved: 'enrichments',
  AggregationRemoved: 'aggregations',
};

export interface Removal {
  readonly kind: DefinitionKind;
  readonly name: string;
}

/** The definitions that have ever been removed, which the registry's state has forgotten. */
export class Removals {
  private readonly byRevision = new Map<number, Removal>();
  private next = 0;

  constructor(private readonly log: EventLog) {}

  async all(): Promise<Removal[]> {
    for (const { type, data, revision } of await this.log.readStream(REGISTRY_STREAM, this.next)) {
      const kind = REMOVALS[type];
      if (kind && data) this.byRevision.set(revision, { kind, name: (data as Pick<Removal, 'name'>).name });
      this.next = Math.max(this.next, revision + 1);
    }
    return [...this.byRevision.values()];
  }
}

/** Lets the pending proposals of removed definitions lapse, unless a new one of that name answers for the object. */
export function sweeperOf(registry: Registry, removals: readonly Removal[]): Task {
  const removed = new Set(removals.map(({ kind, name }) => taskKeyOf(kind, name)));
  const watch: Watch = {
    types: ['MatchProposed', 'LinkProposed'],
    concerns: (fact) =>
      (fact.type === 'MatchProposed' && removed.has(taskKeyOf('enrichments', fact.data.definition ?? ''))) ||
      (fact.type === 'LinkProposed' && removed.has(taskKeyOf('aggregations', fact.data.definition ?? ''))),
  };
  const isOrphan = ({ institution }: HeritageObject, { match, definition = '' }: Proposal): boolean => {
    const kind = match ? 'enrichments' : 'aggregations';
    const successor = registry[kind].get(definition);
    return removed.has(taskKeyOf(kind, definition)) && !(successor && covers(successor, institution));
  };
  const orphansOf = (object: HeritageObject): string[] =>
    [...object.proposals.values()].filter((each) => isOrphan(object, each)).map(({ proposal }) => proposal);

  return {
    key: SWEEPER,
    basis: removals.map(({ kind, name }) => [kind, name, registry[kind].has(name)]),
    pass: watch,
    // A process that has lost the lock unawares may yet write a few.
    follow: watch,
    open: ({ vault, scribe }) => ({
      visit: async (ids) =>
        scribe.write(await objectsNamed(vault, ids), (object) => letLapse(object, orphansOf(object))),
    }),
  };
}
