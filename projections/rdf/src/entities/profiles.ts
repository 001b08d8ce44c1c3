// An entity's graph speaks several models at once. An export keeps to one.
import type { Quad } from 'n3';
import { PREFIXES, RDF_TYPE } from '#libs/rdf';
import type { EntityClass } from '#libs/vault';
import { named } from '../publishing/statements.js';

export const PROFILES = ['crm', 'skos', 'foaf'] as const;
export type Profile = (typeof PROFILES)[number];

const COVERED: Readonly<Partial<Record<Profile, EntityClass>>> = { skos: 'concept', foaf: 'person' };
const IN_EVERY_PROFILE = new Set(
  (['rdfs:label', 'rdfs:comment', 'rdfs:seeAlso', 'owl:sameAs', 'owl:deprecated', 'dcterms:isReplacedBy'] as const).map(
    (name) => named(name).value,
  ),
);
const OF_A_HUB = /\/id\/(entity|vocabulary)\/[^/#]+$/;

export function whyNotAs(profile: Profile, entityClass: EntityClass): string | undefined {
  const covered = COVERED[profile] ?? entityClass;
  if (covered === entityClass) return undefined;
  return `${profile.toUpperCase()} describes only the class "${covered}", and this entity is of the class "${entityClass}". Ask for as=crm.`;
}

export function isIn(profile: Profile, { subject, predicate, object }: Quad): boolean {
  const term = predicate.equals(RDF_TYPE) ? object.value : predicate.value;
  if (profile === 'crm') return !term.startsWith(PREFIXES.skos) && !term.startsWith(PREFIXES.foaf);
  return term.startsWith(PREFIXES[profile]) || (IN_EVERY_PROFILE.has(term) && OF_A_HUB.test(subject.value));
}
