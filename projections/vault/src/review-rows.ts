import { type Fact, type ObjectEvent, objectIdIn, type ProposalEvent } from '#libs/vault';
import { makersFor, type Row } from './row.js';

type ReviewEvent = ProposalEvent | Extract<ObjectEvent, { type: 'AnnotationApproved' | 'AnnotationRejected' }>;

/** A proposal is no hub, because a redaction takes even its ID. Its rows are those of the object. */
export function rowOfReview(fact: Fact<ReviewEvent>): Row {
  const { satellite } = makersFor(fact);
  const object = objectIdIn(fact.stream) ?? '';
  switch (fact.type) {
    case 'AnnotationApproved':
    case 'AnnotationRejected': {
      const { annotation, reason } = fact.data;
      return satellite('sat_annotation_review', annotation, { approved: fact.type === 'AnnotationApproved', reason });
    }
    case 'MatchProposed': {
      const { annotation: annotation_key, proposal, definition, score, reason, redacted } = fact.data;
      if (redacted) return satellite('sat_object_proposal', object, { annotation_key }, '');
      const { field, text, scheme: vocabulary, entity, iri, label } = fact.data;
      const grounds = { proposal, definition, score, reason };
      const claim = { field, text, vocabulary, entity, iri, label };
      return satellite('sat_object_proposal', object, { ...grounds, annotation_key, kind: 'match', claim });
    }
    case 'LinkProposed': {
      const { type, target, proposal, definition, score, reason } = fact.data;
      const grounds = { proposal, definition, score, reason };
      return satellite('sat_object_proposal', object, { ...grounds, kind: 'link', claim: { type, target } });
    }
    case 'ProposalAccepted':
    case 'ProposalRejected': {
      const { proposal, reason } = fact.data;
      const status = fact.type === 'ProposalAccepted' ? 'accepted' : 'rejected';
      return satellite('sat_object_verdict', object, { proposal, status, reason });
    }
    case 'ProposalLapsed':
      return satellite('sat_object_verdict', object, { proposal: fact.data.proposal, status: 'lapsed' });
  }
}
