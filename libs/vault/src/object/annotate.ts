import { hashDiffOf, type JsonObject } from '../json.js';
import { Refusal } from '../refusal.js';
import { refuseIfWithdrawn } from './describe.js';
import type { AnnotationRedaction, ObjectEvent } from './events.js';
import { type Annotation, annotationIn, type HeritageObject, slotOf } from './state.js';

export interface AnnotationRevision {
  readonly annotation: string;
  readonly body: JsonObject;
  /** Whether this agent's words await review on this object. */
  readonly needsReview: boolean;
}

export interface AnnotationPost extends AnnotationRevision {
  readonly agent: string;
  readonly format: string;
  readonly key?: string;
}

/** With a key, the post revises what the agent last posted under it, and the offered ID goes unused. */
export function postAnnotation(object: HeritageObject, post: AnnotationPost): ObjectEvent[] {
  refuseIfWithdrawn(object);
  const earlier = keyedAnnotation(object, post);
  return earlier ? reviseAnnotation(object, { ...post, annotation: earlier.id }) : [newAnnotation(post)];
}

export function newAnnotation({ annotation, format, body, key, needsReview: pending }: AnnotationPost): ObjectEvent {
  return { type: 'AnnotationPosted', data: { annotation, format, body, hashDiff: hashDiffOf(body), pending, key } };
}

/** Revising is no way round a review: what was pending stays so, whoever revises it. */
export function reviseAnnotation(object: HeritageObject, revision: AnnotationRevision): ObjectEvent[] {
  refuseIfWithdrawn(object);
  const current = annotationOf(object, revision.annotation);
  const { id, format, kept } = current;
  refuseIfRedacted(current);
  if (current.retracted) throw new Refusal('retracted', 'This annotation has been retracted. Post a new one.');

  const hashDiff = hashDiffOf(revision.body);
  if (hashDiff === current.hashDiff) return [];
  const pending = current.pending || revision.needsReview;
  return [
    { type: 'AnnotationRevised', data: { annotation: id, format, body: revision.body, hashDiff, pending, kept } },
  ];
}

/** Allowed on a withdrawn object too, so that an annotation need not come back with it. */
export function retractAnnotation(object: HeritageObject, { annotation }: { annotation: string }): ObjectEvent[] {
  const { format, retracted, redacted } = annotationOf(object, annotation);
  return retracted || redacted ? [] : [{ type: 'AnnotationRetracted', data: { annotation, format } }];
}

/**
 * It takes every version and every match that quotes one, also of an annotation that is retracted or whose object is
 * withdrawn.
 */
export function redactAnnotation(
  object: HeritageObject,
  command: Pick<AnnotationRedaction, 'annotation' | 'reason' | 'published'>,
): ObjectEvent[] {
  const { format, kept, redacted, postedRevision, laterRevisions, quotedAt, lastImported, review } = annotationOf(
    object,
    command.annotation,
  );
  if (redacted) return [];
  const revisions = [postedRevision, ...laterRevisions, ...quotedAt].sort((a, b) => a - b);
  const published = command.published || !!review?.everApproved;
  const delivery = kept && object.supply.deliveries.get(format);
  return [{ type: 'AnnotationRedacted', data: { ...command, published, format, revisions, delivery, lastImported } }];
}

/** The object's revision that wrote the annotation's newest version. */
export const lastRevisionOf = ({ laterRevisions, postedRevision }: Annotation): number =>
  laterRevisions.last(postedRevision);

export function refuseIfRedacted({ redacted }: Annotation): void {
  if (redacted) throw new Refusal('redacted', 'This annotation has been redacted.');
}

export function keyedAnnotation(
  object: HeritageObject,
  { agent, format, key }: Pick<AnnotationPost, 'agent' | 'format' | 'key'>,
): Annotation | undefined {
  return key === undefined ? undefined : annotationIn(object, slotOf.key(agent, format, key));
}

export function annotationOf(object: HeritageObject, id: string): Annotation {
  const annotation = object.annotations.get(id);
  if (!annotation) throw new Refusal('not-found', 'This object has no such annotation.');
  return annotation;
}
