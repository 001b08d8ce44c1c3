import { Set } from 'immutable';
import type { Fact } from '../fact.js';
import type { JsonObject } from '../json.js';
import type { AnnotationVersion, ObjectEvent } from './events.js';
import { type Ruling, rulingOf } from './proposals.js';

/** What has been decided about a contribution. */
export interface Review {
  /** The decision on its newest version, if that has had one. */
  readonly ruling?: Ruling;
  /** The body that was last let through, unless that approval has been reversed. */
  readonly approved?: JsonObject;
  readonly everApproved: boolean;
  /** By hashdiff. They stay out of the public past, also once a later version is approved. */
  readonly rejectedVersions: Set<string>;
}

type Version = Pick<AnnotationVersion, 'body' | 'hashDiff' | 'pending'>;
type VerdictFact = Fact<Extract<ObjectEvent, { type: 'AnnotationApproved' | 'AnnotationRejected' }>>;

const UNREVIEWED: Review = { everApproved: false, rejectedVersions: Set() };

/** A curator's own edit of an approved contribution needs no approval. */
export function reviewAfterVersion(review: Review | undefined, version: Version): Review | undefined {
  if (version.pending) return { ...(review ?? UNREVIEWED), ruling: undefined };
  return review && letThrough(review, version);
}

export function reviewAfterVerdict(annotation: Version & { readonly review?: Review }, fact: VerdictFact): Review {
  const review = { ...(annotation.review ?? UNREVIEWED), ruling: rulingOf(fact) };
  if (fact.type === 'AnnotationApproved') return letThrough(review, annotation);
  return {
    ...review,
    approved: annotation.pending ? review.approved : undefined,
    rejectedVersions: review.rejectedVersions.add(annotation.hashDiff),
  };
}

function letThrough(review: Review, { body, hashDiff }: Version): Review {
  return { ...review, approved: body, everApproved: true, rejectedVersions: review.rejectedVersions.delete(hashDiff) };
}
