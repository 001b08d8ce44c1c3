import { type AnnotationStatus, iriOfTerm, knownTo, Sight, statusOf, withMatches } from '#libs/access';
import {
  type Annotation,
  type Core,
  type Fact,
  type HeritageObject,
  type JsonObject,
  type Match,
  objectIriOf,
  type Ruling,
  standingAnnotations,
} from '#libs/vault';
import { type FileJson, filesJson } from '../files/representation.js';
import type { Visitor } from '../http/authentication.js';

export interface AnnotationJson {
  readonly id: string;
  readonly format: string;
  readonly status: AnnotationStatus;
  readonly body: JsonObject;
  readonly agent: string;
  readonly key?: string;
  /** Whether it is the source record of an import. */
  readonly kept: boolean;
  /** The plug-in whose answer it is. */
  readonly plugin?: string;
  readonly postedAt: string;
  readonly changedAt: string;
  /** The decision on this version, for insiders and its author. */
  readonly decision?: Ruling;
}

export type MatchJson = {
  readonly field: string;
  readonly text: string;
  readonly vocabulary: string;
  /** Absent for a term of an outside vocabulary. */
  readonly entity?: string;
  readonly iri?: string;
  readonly label: string;
};

export interface ObjectJson extends Pick<HeritageObject, 'id' | 'institution' | 'localId' | 'dataset' | 'revision'> {
  readonly iri: string;
  readonly core: Core;
  readonly annotations: readonly AnnotationJson[];
  readonly matches: readonly (MatchJson & { readonly id: string })[];
  readonly files: readonly FileJson[];
  /** Only in a past state. */
  readonly withdrawn?: true;
  /** Only insiders see an object that has one. */
  readonly restriction?: HeritageObject['restriction'];
}

export type EventJson = Pick<
  Fact<object>,
  'id' | 'stream' | 'revision' | 'time' | 'agent' | 'position' | 'source' | 'importRun' | 'hash'
> & {
  readonly type: string;
  readonly data: object;
};

export function sightOf({ viewer, registry }: Visitor, object: HeritageObject | undefined): Sight {
  return new Sight(viewer, knownTo(viewer, object), registry);
}

/** @param object today's state or an earlier one */
export function objectJson(object: HeritageObject, sight: Sight): ObjectJson {
  const { id, institution, localId, dataset, revision, core } = object;
  const annotations = standingAnnotations(object).flatMap((annotation) => annotationJson(annotation, sight) ?? []);
  const { baseUrl } = sight.registry;
  const accepted = sight.matchesOf(object);
  const withdrawn = object.withdrawn || undefined;
  return {
    id,
    iri: objectIriOf(baseUrl, id),
    institution,
    localId,
    dataset,
    revision,
    core: withMatches(
      core,
      accepted.map(({ match }) => match),
      baseUrl,
    ),
    annotations,
    matches: accepted.map(({ proposal, match }) => ({ id: proposal, ...matchJson(match, baseUrl) })),
    files: filesJson(object, sight),
    withdrawn,
    restriction: object.restriction,
  };
}

export function matchJson(match: Match, baseUrl: string): MatchJson {
  const { field, text, scheme: vocabulary, entity, label } = match;
  return { field, text, vocabulary, entity, iri: iriOfTerm(baseUrl, match), label };
}

export function annotationJson(annotation: Annotation, sight: Sight): AnnotationJson | undefined {
  const { id, format, agent, postedAt, changedAt } = annotation;
  const body = sight.bodyOf(id, annotation);
  const key = sight.seesWhole(id) ? annotation.key : undefined;
  return (
    body && {
      id,
      format,
      status: statusOf(annotation, sight.catalogue),
      body,
      agent,
      key,
      kept: !!annotation.kept,
      plugin: annotation.plugin,
      postedAt,
      changedAt,
      decision: sight.seesWhole(id) ? annotation.review?.ruling : undefined,
    }
  );
}

/** A fact carries its salt and its idempotency key too, so the fields are picked one by one. */
export function eventJson(fact: Fact<{ type: string; data: object }>): EventJson {
  const { id, stream, revision, type, time, agent, position, source, importRun, hash, data } = fact;
  return { id, stream, revision, type, time, agent, position, source, importRun, hash, data };
}
