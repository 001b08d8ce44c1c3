import { type Annotation, type HeritageObject, lastRevisionOf, Refusal } from '#libs/vault';
import { matchesRevision } from '../http/etags.js';

/** The headers of a POST that appends to an object. */
export interface Conditions {
  readonly ifMatch?: string;
  readonly idempotencyKey?: string;
}

export function checkIfMatch(object: HeritageObject | undefined, ifMatch: string | undefined): void {
  if (ifMatch === undefined) return;
  if (!object) throw new Refusal('stale-revision', 'If-Match was sent, but the object does not exist yet.');
  if (matchesRevision(ifMatch, object.revision)) return;
  throw new Refusal('stale-revision', `The object has changed: it is at revision ${object.revision}. Read it again.`);
}

/** An annotation's own ETag is the object's revision that last changed it. */
export function checkIfAnnotationMatches(annotation: Annotation, ifMatch = '*'): void {
  if (!matchesRevision(ifMatch, lastRevisionOf(annotation)))
    throw new Refusal('stale-revision', 'The annotation has changed. Read it again.');
}
