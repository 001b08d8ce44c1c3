import { type Fact, isJsonObject, type Json, type ObjectEvent, type ObjectName } from '#libs/vault';
import { fold } from '#libs/words';
import type { ItemRow } from './tables.js';

/** The item that an event is about, if it can be about one. A stand-in is about none: its item is soon to go. */
export function itemIn(fact: Fact<ObjectEvent>): string | undefined {
  switch (fact.type) {
    case 'AnnotationPosted':
      return fact.data.pending ? fact.data.annotation : undefined;
    case 'AnnotationRevised': {
      const { annotation, kept, plugin, redacted } = fact.data;
      return kept || plugin || redacted ? undefined : annotation;
    }
    case 'AnnotationRetracted':
    case 'AnnotationApproved':
    case 'AnnotationRejected':
      return fact.data.annotation;
    case 'MatchProposed':
      return fact.data.redacted ? undefined : fact.data.proposal;
    case 'LinkProposed':
    case 'ProposalAccepted':
    case 'ProposalRejected':
    case 'ProposalLapsed':
      return fact.data.proposal;
    default:
      return undefined;
  }
}

/** An item's row after one of its events. An annotation that never needed review has none. */
export function rowAfter(row: ItemRow | undefined, fact: Fact<ObjectEvent>, owner: ObjectName): ItemRow | undefined {
  const { time: arrived_at, revision } = fact;
  const arrival = {
    object: owner.id,
    institution: owner.institution,
    status: 'pending',
    arrived_at,
    revision,
  } as const;
  switch (fact.type) {
    case 'AnnotationPosted': {
      const { annotation: id, format, body } = fact.data;
      return { ...arrival, id, kind: 'annotation', annotation: id, author: fact.agent, format, words: wordsIn(body) };
    }
    case 'MatchProposed': {
      const { proposal: id, annotation, definition, field, scheme, score, text, label } = fact.data;
      const found = { annotation, definition, field, vocabulary: scheme.toLowerCase(), score };
      return { ...arrival, id, kind: 'match', ...found, words: wordsIn([text, label]) };
    }
    case 'LinkProposed': {
      const { proposal: id, definition, score, reason } = fact.data;
      return { ...arrival, id, kind: 'link', definition, score, words: wordsIn(reason) };
    }
    case 'AnnotationRevised':
      return row && { ...row, status: fact.data.pending ? 'pending' : 'accepted', words: wordsIn(fact.data.body) };
    case 'AnnotationRetracted':
      return row && { ...row, status: 'retracted' };
    case 'AnnotationApproved':
    case 'ProposalAccepted':
      return row && { ...row, status: 'accepted' };
    case 'AnnotationRejected':
    case 'ProposalRejected':
      return row && { ...row, status: 'rejected' };
    case 'ProposalLapsed':
      return undefined;
    default:
      return row;
  }
}

/** Sorted, for a store need not give back the properties of a body in the order in which they were sent. */
function wordsIn(value: Json): string {
  return fold(textsIn(value).sort().join('\n'));
}

function textsIn(value: Json): string[] {
  if (Array.isArray(value)) return value.flatMap(textsIn);
  if (isJsonObject(value)) return Object.values(value).flatMap(textsIn);
  return value === null ? [] : [String(value)];
}
