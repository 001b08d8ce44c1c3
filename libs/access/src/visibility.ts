// The one place that decides who sees what of an object. Reads, history and every public view go through it.
import { type Catalogue, catalogueOf, CORE_FORMAT, type Reading } from '#libs/formats';
import {
  type Annotation,
  existing,
  type FileVersion,
  type HeritageObject,
  type JsonObject,
  type Link,
  type Match,
  type Provenance,
  refuseIfWithdrawn,
  type Registry,
  standingAnnotations,
} from '#libs/vault';
import { type AcceptedMatch, acceptedMatchesOf, hasAcceptedMatches, publicMatchesOf } from './matches.js';
import { isInsiderOf, readsEverything } from './permissions.js';
import type { Viewer } from './secrets.js';
import { publicFilesOf } from './visible-files.js';

export type AnnotationStatus = 'redacted' | 'retracted' | 'rejected' | 'pending' | 'held' | 'active';

/** One version of an annotation, from an object's state or from an event. */
export type Content = Pick<Annotation, 'format' | 'body' | 'kept' | 'pending'> &
  Partial<Pick<Annotation, 'hashDiff' | 'rejected' | 'retracted' | 'redacted'>>;

/** All of an object that a public view may hold. */
export interface PublicObject extends Pick<
  HeritageObject,
  'id' | 'institution' | 'localId' | 'dataset' | 'core' | 'coreProvenance' | 'linksProvenance'
> {
  readonly coreReading: Reading;
  readonly annotations: readonly { readonly id: string; readonly reading: Reading; readonly provenance: Provenance }[];
  /** Each is public only if its target is too, which whoever shows one must see to. */
  readonly links: readonly Link[];
  /** Each holds for its text wherever that stands in its field. */
  readonly matches: readonly Match[];
  readonly files: readonly FileVersion[];
  /** When the newest of these parts was written. */
  readonly changedAt: string;
}

export function statusOf(content: Content, catalogue: Catalogue): AnnotationStatus {
  if (content.redacted) return 'redacted';
  if (content.retracted) return 'retracted';
  if (content.rejected) return 'rejected';
  if (content.pending) return 'pending';
  return catalogue.get(content.format)?.faultsOf(content.body, content.kept).length === 0 ? 'active' : 'held';
}

/** Nothing, unless the annotation is active. */
function publicReadingOf(content: Content, catalogue: Catalogue): Reading | undefined {
  if (content.redacted || content.retracted || content.pending) return undefined;
  return catalogue.get(content.format)?.read(content.body, content.kept);
}

/** Whether anyone may see the object at all. */
export const isPublic = (object: HeritageObject): boolean => !object.withdrawn && !object.restriction;

/** To an outsider, a restricted object is one that does not exist. */
export function isKnownTo(viewer: Viewer, object: HeritageObject): boolean {
  return !object.restriction || isInsiderOf(viewer, object.institution);
}

export function knownTo(viewer: Viewer, object: HeritageObject | undefined): HeritageObject {
  return existing(object && isKnownTo(viewer, object) ? object : undefined);
}

export function publicObjectOf(object: HeritageObject, catalogue: Catalogue): PublicObject | undefined {
  return isPublic(object) ? publishable(object, catalogue) : undefined;
}

/** What is public of the object unless it is withdrawn or restricted. */
function publishable(object: HeritageObject, catalogue: Catalogue): PublicObject {
  const { id, institution, localId, dataset, core, coreProvenance, linksProvenance } = object;
  const coreReading = catalogue.get(CORE_FORMAT)?.read(core);
  if (!coreReading) throw new Error(`The core of ${id} is valid under no version of ${CORE_FORMAT}.`);

  const annotations = standingAnnotations(object).flatMap((annotation) => {
    const reading = publicReadingOf(annotation, catalogue);
    const { id: annotationId, provenance, changedAt } = annotation;
    return reading ? [{ id: annotationId, reading, provenance, changedAt }] : [];
  });
  const changedAt = annotations.reduce((last, { changedAt: time }) => (time > last ? time : last), object.describedAt);
  return {
    id,
    institution,
    localId,
    dataset,
    core,
    coreReading,
    coreProvenance,
    linksProvenance,
    annotations,
    links: [...object.links.values()],
    matches: publicMatchesOf(object, coreReading, annotations),
    files: publicFilesOf(object),
    changedAt,
  };
}

/** An object as it stands today, and one viewer's sight of it and of its past. */
export class Sight {
  readonly isInsider: boolean;
  readonly catalogue: Catalogue;
  private matchesToday?: ReadonlySet<string>;

  constructor(
    readonly viewer: Viewer,
    readonly object: HeritageObject,
    readonly registry: Registry,
  ) {
    this.catalogue = catalogueOf(registry);
    this.isInsider = isInsiderOf(viewer, object.institution);
  }

  /** A withdrawn object keeps its past for archivists and admins alone, and a restricted one for its insiders. */
  get seesPast(): boolean {
    return isKnownTo(this.viewer, this.object) && (!this.object.withdrawn || readsEverything(this.viewer));
  }

  mustSeePast(): void {
    if (!this.seesPast) refuseIfWithdrawn(knownTo(this.viewer, this.object));
  }

  /** Whether the viewer may have seen the object while it stood like this. */
  saw({ withdrawn, restricted }: { withdrawn: boolean; restricted: boolean }): boolean {
    return (!withdrawn || readsEverything(this.viewer)) && (!restricted || this.isInsider);
  }

  seesWhole(annotationId: string): boolean {
    return this.isInsider || (!!this.viewer && this.object.annotations.get(annotationId)?.agent === this.viewer.id);
  }

  /**
   * What the viewer sees of one version of an annotation, if anything. The past is no way round the present: a version
   * is public only if it is active, so is the annotation today, and it has not been rejected since.
   */
  bodyOf(annotationId: string, version: Content): JsonObject | undefined {
    if (version.redacted) return undefined;
    if (this.seesWhole(annotationId)) return version.body;
    if (version !== this.object.annotations.get(annotationId) && !this.mayStillShow(annotationId, version))
      return undefined;
    return publicReadingOf(version, this.catalogue)?.publicBody;
  }

  /** What was public of an earlier state and may still be shown. */
  publicPartOf(past: HeritageObject): PublicObject | undefined {
    return past.withdrawn ? undefined : { ...publishable(this.withoutHidden(past), this.catalogue), files: [] };
  }

  /** Those whose texts are public in this state. Only an insider sees one that has since been taken back. */
  matchesOf(state: HeritageObject): AcceptedMatch[] {
    if (!hasAcceptedMatches(state)) return [];
    const shown = state === this.object ? state : this.withoutHidden(state);
    const { proposals } = this.isInsider ? state : shown;
    const { coreReading, annotations } = publishable(shown, this.catalogue);
    return acceptedMatchesOf({ proposals }, coreReading, annotations);
  }

  /** A match that stands today, unless it quotes an annotation and its text is no longer public. */
  publicMatch(proposal: string): Match | undefined {
    const { status, match } = this.object.proposals.get(proposal) ?? {};
    if (status !== 'accepted' || !match) return undefined;
    if (!match.annotation) return match;
    this.matchesToday ??= new Set(this.matchesOf(this.object).map((shown) => shown.proposal));
    // The annotation that it was found in need not be the one that keeps its text public.
    return this.matchesToday.has(proposal) ? { ...match, annotation: undefined } : undefined;
  }

  private withoutHidden(past: HeritageObject): HeritageObject {
    return {
      ...past,
      annotations: past.annotations.filter((version) => this.mayStillShow(version.id, version)),
      proposals: past.proposals.filter((_, id) => this.object.proposals.get(id)?.status === 'accepted'),
    };
  }

  private mayStillShow(annotationId: string, { hashDiff = '' }: Content): boolean {
    const today = this.object.annotations.get(annotationId);
    return !!today && statusOf(today, this.catalogue) === 'active' && !today.review?.rejectedVersions.has(hashDiff);
  }
}
