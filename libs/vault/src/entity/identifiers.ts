import type { OutsideIdentifier } from './description.js';

/** What comes before a value in its IRI. The scheme `uri` holds whole IRIs. */
const NAMESPACES = new Map([
  ['viaf', 'http://viaf.org/viaf/'],
  ['isni', 'https://isni.org/isni/'],
  ['orcid', 'https://orcid.org/'],
  ['geonames', 'https://sws.geonames.org/'],
  ['wikidata', 'http://www.wikidata.org/entity/'],
  ['uri', ''],
]);

export function iriOfIdentifier({ scheme, value }: OutsideIdentifier): string | undefined {
  const namespace = NAMESPACES.get(scheme);
  return namespace === undefined ? undefined : `${namespace}${value}${scheme === 'geonames' ? '/' : ''}`;
}
