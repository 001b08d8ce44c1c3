import { endLink, linkKeyOf, stateLink } from '../link.js';
import { Refusal } from '../refusal.js';
import { annotationOf, lastRevisionOf, refuseIfRedacted } from './annotate.js';
import { refuseIfWithdrawn } from './describe.js';
import type { ObjectEvent } from './events.js';
import { claimKeyOf, type Match, type Proposal } from './proposals.js';
import type { Annotation, HeritageObject } from './state.js';

export interface Decision {
  /** An annotation or a proposal. */
  readonly item: string;
  readonly accepts: boolean;
  readonly reason?: string;
  /** A revision of the object at which the annotation was read. Without it, only its first version can be approved. */
  readonly seen?: number;
  /** For a symmetric link: whether its other end has it already. */
  readonly isLinkedBack?: boolean;
}

/** A decision may be reversed. Repeating one decides nothing. */
export function review(object: HeritageObject, decision: Decision): ObjectEvent[] {
  refuseIfWithdrawn(object);
  return object.annotations.has(decision.item) ? reviewAnnotation(object, decision) : reviewProposal(object, decision);
}

/** It is proposed and accepted at once. If the same has been proposed before, that proposal is accepted. */
export function matchByHand(
  object: HeritageObject,
  { proposal, match, reason }: { proposal: string; match: Match; reason?: string },
): ObjectEvent[] {
  refuseIfWithdrawn(object);
  const known = proposalOfMatch(object, match);
  if (known) return reviewProposal(object, { item: known.proposal, accepts: true, reason });
  return [
    { type: 'MatchProposed', data: { proposal, score: 1, reason: 'Made by hand', ...match } },
    { type: 'ProposalAccepted', data: { proposal, reason } },
  ];
}

export function proposalOfMatch({ proposals }: HeritageObject, match: Match): Proposal | undefined {
  const key = claimKeyOf({ match });
  return proposals.find((proposal) => claimKeyOf(proposal) === key);
}

function reviewAnnotation(object: HeritageObject, decision: Decision): ObjectEvent[] {
  const { item, accepts, reason } = decision;
  const annotation = annotationOf(object, item);
  const { format, pending, rejected, retracted } = annotation;
  refuseIfRedacted(annotation);
  if (retracted) throw new Refusal('retracted', 'This annotation has been retracted.');
  if (accepts ? !pending : rejected) return [];
  if (!annotation.review)
    throw new Refusal('wrong-state', 'This annotation has never needed review. To take it away, retract it.');
  refuseIfUnseen(object, annotation, decision);

  const data = { annotation: item, format, reason };
  if (accepts) return [{ type: 'AnnotationApproved', data }];
  return [{ type: 'AnnotationRejected', data: { ...data, wasApproved: !pending || undefined } }];
}

function refuseIfUnseen(object: HeritageObject, annotation: Annotation, { accepts, seen }: Decision): void {
  if (seen === undefined) {
    if (!accepts || annotation.laterRevisions.isEmpty()) return;
    throw new Refusal('stale-revision', 'This annotation has been edited. Send the revision at which you read it.');
  }
  if (seen > object.revision)
    throw new Refusal('stale-revision', `The object has no revision ${seen}: its newest is ${object.revision}.`);
  if (seen < lastRevisionOf(annotation))
    throw new Refusal('stale-revision', `This annotation has changed since revision ${seen}. Read it again.`);
}

function reviewProposal(object: HeritageObject, { item, accepts, reason, isLinkedBack }: Decision): ObjectEvent[] {
  const { status, link } = object.proposals.get(item) ?? {};
  if (!status) throw new Refusal('not-found', 'This object has no such annotation or proposal.');
  if (status === (accepts ? 'accepted' : 'rejected')) return [];

  const data = { proposal: item, reason };
  if (accepts) {
    const linking = link && !isLinkedBack && !object.links.has(linkKeyOf(link)) ? stateLink(object, link) : [];
    return [{ type: 'ProposalAccepted', data }, ...linking];
  }
  const wasAccepted = status === 'accepted' || undefined;
  return [
    { type: 'ProposalRejected', data: { ...data, wasAccepted } },
    ...(link && wasAccepted ? endLink(object, link) : []),
  ];
}
