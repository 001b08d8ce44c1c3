import type { Sight } from '#libs/access';
import { type Annotation, type JsonObject, lastRevisionOf, objectIriOf } from '#libs/vault';
import { type Setting, toWeb } from '#libs/web-annotation';

export interface WebAnnotation {
  readonly document: JsonObject & { readonly id: string };
  readonly revision: number;
}

export const containerIriOf = (baseUrl: string, objectId: string): string => `${baseUrl}/annotations/${objectId}/`;

export function settingOf(baseUrl: string, objectId: string): Setting {
  return { object: objectIriOf(baseUrl, objectId), formats: `${baseUrl}/v1/formats/` };
}

/** Nothing for an annotation that the viewer may not see. */
export function webAnnotationOf(annotation: Annotation, sight: Sight): WebAnnotation | undefined {
  const { id, format, postedAt, changedAt, laterRevisions } = annotation;
  const { baseUrl } = sight.registry;
  const body = sight.bodyOf(id, annotation);
  if (!body) return undefined;
  const said = toWeb({ format, body }, settingOf(baseUrl, sight.object.id));
  const document = {
    ...said,
    created: said.created ?? postedAt,
    id: containerIriOf(baseUrl, sight.object.id) + id,
    ...(laterRevisions.size > 0 && { modified: changedAt }),
  };
  return { document, revision: lastRevisionOf(annotation) };
}
