import { type Annotation, type HeritageObject, Refusal } from '#libs/vault';

/** The headers of a POST that appends to an object. */
export interface Conditions {
  readonly ifMatch?: string;
  readonly idempotencyKey?: string;
}

export function checkIfMatch(object: HeritageObject | undefined, ifMatch: string | undefined): void {
  if (ifMatch === undefined) return;
  if (!object) throw new Refusal('stale-revision', 'If-Match was sent, but the object does not exist yet.');
  if (matches(ifMatch, object.revision)) return;
  throw new Refusal('stale-revision', `The object has changed: it is at revision ${object.revision}. Read it again.`);
}

/** An annotation's own ETag is the object's revision that last changed it. */
export const lastRevisionOf = ({ laterRevisions, postedRevision }: Annotation): number =>
  laterRevisions.last(postedRevision);

export function checkIfAnnotationMatches(annotation: Annotation, ifMatch = '*'): void {
  if (!matches(ifMatch, lastRevisionOf(annotation)))
    throw new Refusal('stale-revision', 'The annotation has changed. Read it again.');
}

/** A proxy that compresses answers makes their ETags weak, so a weak one counts too. */
function matches(ifMatch: string, revision: number): boolean {
  const tags = ifMatch.split(',').map((tag) => tag.trim().replace(/^(?:W\/)?"(.*)"$/, '$1'));
  return tags.includes('*') || tags.includes(String(revision));
}
