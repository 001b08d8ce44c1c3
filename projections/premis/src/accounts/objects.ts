import type { VisibleEvent } from '#libs/access';
import { type EventTypeCode, eventTypeOf } from '#libs/preservation-terms';
import { type Fact, type FileEvent, isFileEvent, type ObjectName } from '#libs/vault';
import type { PremisEvent } from '../entities.js';
import { type Account, eventOfHub, linkAccountOf, postedTimeOf, withReason } from './account.js';
import { fileAccountsOf, withOwnIds } from './files.js';
import { reviewAccountOf } from './reviews.js';

const PLUGIN_WORK = { extract: 'mee', validate: 'val', convert: 'nor', enrich: 'mem' } as const;

export function eventsOfObject(
  fact: Fact<VisibleEvent>,
  { id: object, institution, localId }: ObjectName,
): PremisEvent[] {
  const accounts = isFileEvent(fact) ? withOwnIds(fact, fileAccountsOf(fact, object)) : [objectAccountOf(fact)];
  return accounts.map((account) => eventOfHub(fact, account, { institution, object, localId }));
}

function objectAccountOf(fact: Fact<Exclude<VisibleEvent, FileEvent>>): Account {
  switch (fact.type) {
    case 'ObjectRegistered':
      return [fact.importRun ? 'ing' : 'cre', `Registered by ${fact.data.institution} as ${fact.data.localId}`];
    case 'CoreDescribed': {
      const { core, changed, revertedTo } = fact.data;
      if (!changed) return ['mem', `Core description recorded, with ${Object.keys(core).join(', ') || 'no fields'}`];
      const how = revertedTo === undefined ? 'revised' : `reverted to that of revision ${revertedTo}`;
      return ['mem', `Core description ${how}, changing ${changed.join(', ')}`];
    }
    case 'ObjectMoved':
      return ['mem', `Moved to the dataset ${fact.data.dataset}`];
    case 'ObjectWithdrawn':
      return ['dea', withReason('Withdrawn', fact.data.reason)];
    case 'ObjectReinstated':
      return ['acc', 'Reinstated after a withdrawal'];
    case 'ObjectRestricted':
      return ['poa', withReason('Restricted to its institution', fact.data.reason)];
    case 'RestrictionLifted':
      return ['poa', withReason('The restriction lifted', fact.data.reason)];
    case 'AnnotationPosted':
      return ['mem', `Annotation ${fact.data.annotation} posted in the format ${fact.data.format}`];
    case 'AnnotationRevised':
      return ['mem', `Annotation ${fact.data.annotation} in the format ${fact.data.format} revised`];
    case 'AnnotationRetracted':
      return ['mem', `Annotation ${fact.data.annotation} in the format ${fact.data.format} retracted`];
    case 'AnnotationRedacted': {
      const { annotation, format, reason } = fact.data;
      return ['red', withReason(`Annotation ${annotation} in the format ${format} redacted`, reason)];
    }
    case 'LinkStated':
    case 'LinkEnded':
      return linkAccountOf(fact);
    case 'AnnotationApproved':
    case 'AnnotationRejected':
    case 'MatchProposed':
    case 'LinkProposed':
    case 'ProposalAccepted':
    case 'ProposalRejected':
    case 'ProposalLapsed':
      return reviewAccountOf(fact);
    case 'PluginAnswered': {
      const { plugin, kind, warnings } = fact.data;
      return [
        PLUGIN_WORK[kind],
        `The plug-in ${plugin} was asked to ${kind} the record`,
        { outcome: warnings > 0 ? 'warning' : 'success' },
      ];
    }
    case 'DeliveryUndone':
      return ['mem', `What import ${fact.data.importRun} delivered was taken back`];
    case 'PreservationRecorded': {
      const { type, dateTime, outcome, detail, outcomeDetail } = fact.data;
      return [
        type as EventTypeCode,
        detail ?? `Reported without detail: ${eventTypeOf(type as EventTypeCode).label}`,
        { dateTime: postedTimeOf(dateTime), posted: true, outcome, outcomeDetail },
      ];
    }
  }
}
