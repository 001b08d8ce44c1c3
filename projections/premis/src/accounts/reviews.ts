import type { ObjectEvent, ProposalEvent } from '#libs/vault';
import type { Account } from './account.js';

type ReviewEvent = ProposalEvent | Extract<ObjectEvent, { type: 'AnnotationApproved' | 'AnnotationRejected' }>;

/** A decision is an appraisal, which what was rejected has failed. */
export function reviewAccountOf({ type, data }: ReviewEvent): Account {
  switch (type) {
    case 'AnnotationApproved':
      return decision(`Annotation ${data.annotation} in the format ${data.format} approved`, 'success', data);
    case 'AnnotationRejected':
      return decision(`Annotation ${data.annotation} in the format ${data.format} rejected`, 'fail', data);
    case 'ProposalAccepted':
      return decision(`Proposal ${data.proposal} accepted`, 'success', data);
    case 'ProposalRejected':
      return decision(`Proposal ${data.proposal} rejected`, 'fail', data);
    case 'ProposalLapsed':
      return ['mem', `Proposal ${data.proposal} lapsed`];
    case 'LinkProposed':
      return ['mem', `Proposal ${data.proposal} of a link of the type ${data.type} to ${data.target}`];
    case 'MatchProposed': {
      // All but the annotation's ID goes when that is redacted.
      if (data.annotation) return ['mem', `A match proposed for a text of annotation ${data.annotation}`];
      const term = `${data.entity ?? data.iri} of the vocabulary ${data.scheme}`;
      return ['mem', `Proposal ${data.proposal} that a text in the field ${data.field} means ${term}`];
    }
  }
}

function decision(what: string, outcome: 'success' | 'fail', { reason }: { reason?: string }): Account {
  return ['app', what, { outcome, outcomeDetail: reason }];
}
