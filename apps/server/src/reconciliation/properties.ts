import type { PublicEntity } from '#libs/access';
import type { Question } from '#libs/lookup';
import { lifeOf, type Years } from '#libs/matching';
import {
  type EntityClass,
  entityIriOf,
  fullFormOf,
  iriOfIdentifier,
  labelOf,
  preferenceOf,
  type Registry,
} from '#libs/vault';
import type { Named } from './manifest.js';

type Known = Pick<Question, 'life' | 'identifiers'>;

export interface Property extends Named {
  /** The classes that it is proposed for, if not all. */
  readonly classes?: readonly EntityClass[];
  /** Its values, for data extension. */
  readonly of: (entity: PublicEntity, registry: Registry) => (string | number | undefined)[];
  /** Whether its values are the IDs of entities. */
  readonly isLink?: boolean;
  /** What a value says of the entity that a query means. Without this, it cannot narrow a query. */
  readonly tells?: (value: string) => Known;
}

/** A year, a guess at one or an ISO date, and nothing for anything else. */
const yearsIn = (value: string): Years | undefined =>
  lifeOf(value.replace(/^(\d{4})(?:-\d\d-\d\d.*|\.0)$/, '$1'))?.active;

const end = (id: 'born' | 'died', name: string, marks: 'beginning' | 'end'): Property => ({
  id,
  name,
  of: ({ description }) => [description.events?.find((event) => event.marks === marks)?.dating?.value],
  tells: (value) => ({ life: yearsIn(value) && { [id]: yearsIn(value) } }),
});

const identifier = (id: string, name: string, classes?: EntityClass[]): Property => ({
  id,
  name,
  classes,
  of: ({ description }) =>
    description.identifiers?.filter(({ scheme }) => scheme === id).map(({ value }) => value) ?? [],
  tells: (value) => ({ identifiers: [value.includes('://') ? value : `${id}:${value}`] }),
});

const coordinate = (id: 'latitude' | 'longitude', name: string): Property => ({
  id,
  name,
  classes: ['place'],
  of: ({ description }) => [description.coordinates?.[id]],
});

export const PROPERTIES: readonly Property[] = [
  { id: 'name', name: 'Name', of: ({ description }, registry) => [labelOf(description, preferenceOf(registry))] },
  {
    id: 'names',
    name: 'All names',
    of: ({ description }) => description.names.filter(({ hidden }) => !hidden).map(fullFormOf),
  },
  { id: 'iri', name: 'IRI', of: ({ id }, { baseUrl }) => [entityIriOf(baseUrl, id)] },
  { id: 'vocabulary', name: 'Vocabulary', of: ({ scheme }) => [scheme] },
  { id: 'localId', name: 'Local ID', of: ({ localId }) => [localId], tells: (value) => ({ identifiers: [value] }) },
  { id: 'class', name: 'Class', of: ({ description }) => [description.class] },
  { id: 'subclass', name: 'Subclass', of: ({ description }) => [description.subclass] },
  { id: 'description', name: 'Description', of: ({ description }) => [description.characterisation] },
  {
    id: 'dates',
    name: 'Dates',
    of: ({ description }) => [description.dating?.value],
    tells: (value) => ({ life: lifeOf(value) }),
  },
  end('born', 'Birth or beginning', 'beginning'),
  end('died', 'Death or end', 'end'),
  {
    id: 'identifier',
    name: 'Outside identifier',
    of: ({ description }) =>
      description.identifiers?.map((each) => iriOfIdentifier(each) ?? `${each.scheme}:${each.value}`) ?? [],
    tells: (value) => ({ identifiers: [value] }),
  },
  identifier('viaf', 'VIAF ID'),
  identifier('isni', 'ISNI', ['person', 'body']),
  identifier('orcid', 'ORCID iD', ['person']),
  identifier('geonames', 'GeoNames ID', ['place']),
  identifier('wikidata', 'Wikidata ID'),
  coordinate('latitude', 'Latitude'),
  coordinate('longitude', 'Longitude'),
  {
    id: 'broader',
    name: 'Broader term',
    classes: ['concept'],
    isLink: true,
    of: ({ links }) => links.filter(({ type }) => type === 'broader').map(({ target }) => target),
  },
];

export const propertyOf = (id: string): Property | undefined => PROPERTIES.find((property) => property.id === id);
