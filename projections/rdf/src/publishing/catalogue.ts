// The dumps and the services, in DCAT 3.
import type { NamedNode, Quad } from 'n3';
import { iriOf, node, type RdfMediaType, textOf } from '#libs/rdf';
import { type Registry, schemeIriOf } from '#libs/vault';
import {
  catalogueIriOf,
  datasetIriOf,
  DUMP_OF_ALL,
  DUMP_OF_VOCABULARIES,
  dumpIriOf,
  dumpOfInstitution,
  dumpOfScheme,
  institutionIriOf,
  vocabulariesIriOf,
} from './iris.js';
import { institutionQuads } from './registry-nodes.js';
import { about, type Description, english, instant, named, OWN_PREFIXES, type Statements } from './statements.js';

/** By extension. In these, documents joined end to end are a document. */
export const DUMP_SYNTAXES = {
  nq: { name: 'N-Quads', mediaType: 'application/n-quads' },
  nt: { name: 'N-Triples', mediaType: 'application/n-triples' },
} as const satisfies Record<string, { name: string; mediaType: RdfMediaType }>;

const IANA = 'https://www.iana.org/assignments/media-types/';
const SERVICES = [
  { path: 'sparql', title: 'SPARQL endpoint', standard: 'https://www.w3.org/TR/sparql11-protocol/', self: '' },
  {
    path: 'oai',
    title: 'OAI-PMH repository',
    standard: 'http://www.openarchives.org/OAI/openarchivesprotocol.html',
    self: '?verb=Identify',
  },
];

export interface CataloguePublisher {
  readonly name: string;
  readonly contact?: string;
  readonly license?: string;
}

interface Dump {
  readonly name: string;
  readonly title: string;
  readonly description: string;
  readonly modified?: string;
  readonly more: Statements;
}

/** @param changes when each institution's objects last changed, by lower-cased code, and each scheme's entities, by its IRI */
export function describeCatalogue(
  registry: Registry,
  { name, contact, license }: CataloguePublisher,
  changes: ReadonlyMap<string, string>,
): Description {
  const { baseUrl, institutions } = registry;
  const iri = catalogueIriOf(baseUrl);
  const dumps = dumpsOf(registry, changes);
  const terms = { 'dcterms:license': iriOf(license) };
  const offer = {
    ...terms,
    'dcterms:publisher': node(`${iri}#publisher`),
    'dcat:contactPoint': contact ? node(`${iri}#contact`) : undefined,
  };
  const mailbox = contact && node(`mailto:${contact.split('@').map(encodeURIComponent).join('@')}`);

  const quads = [
    ...about(iri, {
      'rdf:type': named('dcat:Catalog'),
      'dcterms:title': textOf(name),
      'dcterms:description': english(`The public metadata of ${name}, as linked data.`),
      'dcterms:modified': instant(latest(dumps.map(({ modified }) => modified))),
      'foaf:homepage': node(baseUrl),
      'dcat:dataset': dumps.map((dump) => node(dumpIriOf(baseUrl, dump.name))),
      'dcat:service': SERVICES.map(({ path }) => node(`${iri}#${path}`)),
      ...offer,
    }),
    ...about(`${iri}#publisher`, { 'rdf:type': named('foaf:Agent'), 'foaf:name': textOf(name) }),
    ...(mailbox
      ? about(`${iri}#contact`, {
          'rdf:type': named('vcard:Kind'),
          'vcard:fn': textOf(name),
          'vcard:hasEmail': mailbox,
        })
      : []),
    ...SERVICES.flatMap(({ path, title, standard, self }) =>
      about(`${iri}#${path}`, {
        'rdf:type': named('dcat:DataService'),
        'dcterms:title': english(title),
        'dcterms:conformsTo': node(standard),
        'dcat:endpointURL': node(`${baseUrl}/${path}`),
        'dcat:endpointDescription': node(`${baseUrl}/${path}${self}`),
        'dcat:servesDataset': node(dumpIriOf(baseUrl, DUMP_OF_ALL)),
        ...offer,
      }),
    ),
    ...dumps.flatMap((dump) => dumpQuads(baseUrl, dump, offer, terms)),
    ...[...institutions.values()].flatMap((institution) => institutionQuads(baseUrl, institution)),
  ];
  return { iri, quads, prefixes: OWN_PREFIXES };
}

function dumpsOf({ baseUrl, institutions, formats, schemes }: Registry, changes: ReadonlyMap<string, string>): Dump[] {
  // A format decides what is shown of every object that uses it.
  const formatsChanged = latest(
    [...formats.values()].flat().flatMap(({ registeredAt, switchedAt = [] }) => [registeredAt, ...switchedAt]),
  );
  const parts = [...institutions].map(([key, { code, name, datasets }]) => ({
    name: dumpOfInstitution(code),
    title: `The objects of ${name}`,
    description: `All that is public of the objects that ${name} has described, in CIDOC CRM.`,
    modified: latest([formatsChanged, changes.get(key)]),
    more: {
      'dcterms:creator': node(institutionIriOf(baseUrl, code)),
      'dcterms:isPartOf': node(dumpIriOf(baseUrl, DUMP_OF_ALL)),
      'dcterms:hasPart': [...datasets].map((dataset) => node(datasetIriOf(baseUrl, code, dataset))),
    },
  }));
  const ofSchemes = [...schemes.values()]
    .filter(({ service }) => !service)
    .map(({ name, title = name, institution, versions }) => ({
      name: dumpOfScheme(name),
      title: `The vocabulary ${title}`,
      description: `The entities of the vocabulary ${name}, in CIDOC CRM, with SKOS for concepts and FOAF for persons.`,
      modified: latest([changes.get(schemeIriOf(baseUrl, name)), versions.at(-1)?.time]),
      more: {
        'dcterms:creator': institution ? node(institutionIriOf(baseUrl, institution)) : undefined,
        'dcterms:isPartOf': [DUMP_OF_ALL, DUMP_OF_VOCABULARIES].map((whole) => node(dumpIriOf(baseUrl, whole))),
        'dcat:landingPage': node(schemeIriOf(baseUrl, name)),
      },
    }));
  const irisOf = (dumps: readonly Dump[]): NamedNode[] => dumps.map(({ name }) => node(dumpIriOf(baseUrl, name)));
  return [
    {
      name: DUMP_OF_ALL,
      title: 'All objects and entities',
      description: 'All that is public of the objects of every institution and of the entities, in CIDOC CRM.',
      modified: latest([formatsChanged, ...changes.values()]),
      more: { 'dcterms:hasPart': irisOf([...parts, ...ofSchemes]) },
    },
    {
      name: DUMP_OF_VOCABULARIES,
      title: 'All vocabularies',
      description:
        'The classes, properties and concepts of every format, the types of link, and every vocabulary of entities.',
      modified: latest([formatsChanged, ...ofSchemes.map(({ modified }) => modified)]),
      more: { 'dcterms:hasPart': irisOf(ofSchemes), 'dcat:landingPage': node(vocabulariesIriOf(baseUrl)) },
    },
    ...parts,
    ...ofSchemes,
  ];
}

function dumpQuads(baseUrl: string, dump: Dump, offer: Statements, terms: Statements): Quad[] {
  const iri = dumpIriOf(baseUrl, dump.name);
  const files = Object.entries(DUMP_SYNTAXES).flatMap(([extension, syntax]) => [
    { ...syntax, extension: `${extension}.gz`, isCompressed: true },
    { ...syntax, extension, isCompressed: false },
  ]);
  return [
    ...about(iri, {
      'rdf:type': named('dcat:Dataset'),
      'dcterms:title': english(dump.title),
      'dcterms:description': english(dump.description),
      'dcterms:modified': instant(dump.modified),
      'dcat:distribution': files.map(({ extension }) => node(`${iri}/${extension}`)),
      ...dump.more,
      ...offer,
    }),
    ...files.flatMap(({ name, mediaType, extension, isCompressed }) => {
      const url = node(`${catalogueIriOf(baseUrl)}/${dump.name}.${extension}`);
      return about(`${iri}/${extension}`, {
        'rdf:type': named('dcat:Distribution'),
        'dcterms:title': english(`${dump.title}, as ${name}${isCompressed ? ' in gzip' : ''}`),
        'dcat:accessURL': url,
        'dcat:downloadURL': url,
        'dcat:mediaType': node(IANA + mediaType),
        'dcat:compressFormat': isCompressed ? node(`${IANA}application/gzip`) : undefined,
        ...terms,
      });
    }),
  ];
}

function latest(times: readonly (string | undefined)[]): string | undefined {
  return times.reduce((last, time) => ((time ?? '') > (last ?? '') ? time : last), undefined);
}
