// What the Web Annotation Protocol demands of the answers' headers.
import { ANNOTATION_CONTEXT } from '#libs/web-annotation';
import { containerIriOf } from './representation.js';

const LDP = 'http://www.w3.org/ns/ldp#';
export const MEDIA_TYPE = `application/ld+json; profile="${ANNOTATION_CONTEXT}"`;

export const CONTAINER_HEADERS = {
  Allow: 'GET, HEAD, OPTIONS, POST',
  'Accept-Post': MEDIA_TYPE,
  Link: `<${LDP}BasicContainer>; rel="type", <http://www.w3.org/TR/annotation-protocol/>; rel="${LDP}constrainedBy"`,
  Vary: 'Accept, Authorization, Prefer',
};

export const ANNOTATION_HEADERS = {
  Allow: 'GET, HEAD, OPTIONS, PUT, DELETE',
  Link: `<${LDP}Resource>; rel="type", <http://www.w3.org/ns/oa#Annotation>; rel="type"`,
};

/** For the `Link` header of an object, by which a client finds where to annotate it. */
export function annotationServiceLink(baseUrl: string, objectId: string): string {
  return `<${containerIriOf(baseUrl, objectId)}>; rel="http://www.w3.org/ns/oa#annotationService"`;
}
