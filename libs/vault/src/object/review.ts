import { endLink, linkKeyOf, stateLink } from '../link.js';
import { Refusal } from '../refusal.js';
import { annotationOf, refuseIfRedacted } from './annotate.js';
import { refuseIfWithdrawn } from './describe.js';
import type { ObjectEvent } from './events.js';
import type { HeritageObject } from './state.js';

export interface Decision {
  /** An annotation or a proposal. */
  readonly item: string;
  readonly accepts: boolean;
  readonly reason?: string;
}

/** A decision may be reversed. Repeating one decides nothing. */
export function review(object: HeritageObject, decision: Decision): ObjectEvent[] {
  refuseIfWithdrawn(object);
  return object.annotations.has(decision.item) ? reviewAnnotation(object, decision) : reviewProposal(object, decision);
}

function reviewAnnotation(object: HeritageObject, { item, accepts, reason }: Decision): ObjectEvent[] {
  const annotation = annotationOf(object, item);
  const { format, pending, rejected, retracted } = annotation;
  refuseIfRedacted(annotation);
  if (retracted) throw new Refusal('retracted', 'This annotation has been retracted.');

  const data = { annotation: item, format, reason };
  if (accepts) return pending ? [{ type: 'AnnotationApproved', data }] : [];
  return rejected ? [] : [{ type: 'AnnotationRejected', data: { ...data, wasApproved: !pending || undefined } }];
}

function reviewProposal(object: HeritageObject, { item, accepts, reason }: Decision): ObjectEvent[] {
  const { status, link } = object.proposals.get(item) ?? {};
  if (!status) throw new Refusal('not-found', 'This object has no such annotation or proposal.');
  if (status === (accepts ? 'accepted' : 'rejected')) return [];

  const data = { proposal: item, reason };
  if (accepts) {
    const linking = link && !object.links.has(linkKeyOf(link)) ? stateLink(object, link) : [];
    return [{ type: 'ProposalAccepted', data }, ...linking];
  }
  const wasAccepted = status === 'accepted' || undefined;
  return [
    { type: 'ProposalRejected', data: { ...data, wasAccepted } },
    ...(link && wasAccepted ? endLink(object, link) : []),
  ];
}
