import { Map, Set } from 'immutable';
import type { Fact } from '../fact.js';
import { hashDiffOf } from '../json.js';
import { linkKeyOf } from '../link.js';
import type { PreservationAct } from '../preservation.js';
import type { Delivery, ObjectEvent } from './events.js';

/** What imports have said of an object. The next one is compared with this, rather than with the object as edited. */
export interface Supply {
  /** By the format of the kept record. */
  readonly deliveries: Map<string, Delivery>;
  /** The hashdiffs of the sources of kept records that have been redacted, which no import brings back. */
  readonly redactedRecords: Set<string>;
  /** Where an import last put it. */
  readonly dataset?: string;
  /** The run that told of its deletion at the source, unless it has been delivered since. */
  readonly deletedBy?: string;
  /** Whether it was an import, or the undoing of one, that last withdrew it. */
  readonly withdrewIt: boolean;
  readonly acts: Set<string>;
  /** The keys of the links that a person has made, changed or ended, which imports leave alone. */
  readonly linksByHand: Set<string>;
  /** What each plug-in has been asked about the record as last delivered. */
  readonly asked: Map<string, string>;
  /** The runs that have described it, or have said that it is gone or back, and are not undone. */
  readonly runs: Set<string>;
  readonly undoneRuns: Set<string>;
}

export const NO_SUPPLY: Supply = {
  deliveries: Map(),
  redactedRecords: Set(),
  withdrewIt: false,
  acts: Set(),
  linksByHand: Set(),
  asked: Map(),
  runs: Set(),
  undoneRuns: Set(),
};

/** Identifiers such as "event-1" recur from file to file, so the time counts too. */
export function actKeyOf(act: PreservationAct): string {
  return act.identifier ? `${act.dateTime} ${act.identifier}` : hashDiffOf(act);
}

export function supplyAfter(supply: Supply, fact: Fact<ObjectEvent>): Supply {
  const changes = changesOf(supply, fact);
  return changes ? { ...supply, ...changes } : supply;
}

function changesOf(supply: Supply, fact: Fact<ObjectEvent>): Partial<Supply> | undefined {
  const delivered = (format: string, sent: Delivery): Partial<Supply> => ({
    deliveries: supply.deliveries.update(format, (last) => ({ ...last, ...sent, by: fact.importRun })),
    deletedBy: supply.withdrewIt ? supply.deletedBy : undefined,
    asked: Map(),
  });
  const spoke = (): Partial<Supply> => ({ runs: supply.runs.add(fact.importRun ?? '') });
  const isImported = fact.source === 'import';

  switch (fact.type) {
    case 'ObjectRegistered':
    case 'ObjectMoved':
      return isImported ? { dataset: fact.data.dataset } : undefined;
    case 'CoreDescribed':
      return fact.data.deliveredAs
        ? { ...delivered(fact.data.deliveredAs, { core: fact.data.hashDiff }), ...spoke() }
        : undefined;
    case 'AnnotationPosted':
    case 'AnnotationRevised': {
      const { format, deliveredCore: core, deliveredSource: source, hashDiff: record } = fact.data;
      return core ? delivered(format, { core, record, source }) : undefined;
    }
    case 'AnnotationRedacted': {
      const { format, delivery, lastImported } = fact.data;
      const redactedRecords = supply.redactedRecords.union(
        [delivery?.source ?? delivery?.record ?? [], lastImported ?? []].flat(),
      );
      return { deliveries: delivery ? supply.deliveries.set(format, delivery) : supply.deliveries, redactedRecords };
    }
    case 'ObjectWithdrawn':
      return fact.data.atSource
        ? { ...spoke(), withdrewIt: true, deletedBy: fact.importRun }
        : { withdrewIt: isImported };
    case 'ObjectReinstated':
      return isImported ? { ...spoke(), withdrewIt: false, deletedBy: undefined } : { withdrewIt: false };
    case 'PreservationRecorded':
      return isImported ? { acts: supply.acts.add(actKeyOf(fact.data)) } : undefined;
    case 'LinkStated':
    case 'LinkEnded':
      return isImported || ('deliveredAs' in fact.data && fact.data.deliveredAs)
        ? undefined
        : { linksByHand: supply.linksByHand.add(linkKeyOf(fact.data)) };
    case 'PluginAnswered':
      return { asked: supply.asked.set(fact.data.plugin, fact.data.asked) };
    case 'DeliveryUndone': {
      const { importRun, dataset, deletedBy, withdrewIt } = fact.data;
      const deliveries = Object.entries(fact.data.deliveries).reduce(
        (all, [format, delivery]) => (delivery ? all.set(format, delivery) : all.delete(format)),
        supply.deliveries,
      );
      const runs = supply.runs.subtract([importRun, fact.importRun ?? '']);
      return {
        deliveries,
        dataset,
        deletedBy,
        withdrewIt,
        runs,
        asked: Map(),
        undoneRuns: supply.undoneRuns.add(importRun),
      };
    }
    default:
      return undefined;
  }
}
