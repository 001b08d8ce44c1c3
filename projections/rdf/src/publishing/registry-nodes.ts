// What the registry, rather than any record, says of institutions, datasets and vocabularies of entities.
import type { Quad } from 'n3';
import { node, textOf } from '#libs/rdf';
import { type Institution, type Registry, schemeIriOf } from '#libs/vault';
import { datasetIriOf, dumpIriOf, dumpOfInstitution, institutionIriOf } from './iris.js';
import { schemeQuads } from './schemes.js';
import { about, named } from './statements.js';

export function institutionQuads(baseUrl: string, { code, name }: Institution): Quad[] {
  return about(institutionIriOf(baseUrl, code), {
    'rdf:type': [named('crm:E74_Group'), named('foaf:Organization')],
    'rdfs:label': textOf(name),
    'foaf:name': textOf(name),
    'dcterms:identifier': textOf(code),
    'rdfs:seeAlso': node(dumpIriOf(baseUrl, dumpOfInstitution(code))),
  });
}

function datasetQuads(baseUrl: string, { code }: Institution, dataset: string): Quad[] {
  return about(datasetIriOf(baseUrl, code, dataset), {
    'rdf:type': named('dcmitype:Dataset'),
    'rdfs:label': textOf(dataset),
    'dcterms:creator': node(institutionIriOf(baseUrl, code)),
    'dcterms:isPartOf': node(dumpIriOf(baseUrl, dumpOfInstitution(code))),
  });
}

const described = new WeakMap<Registry, Map<string, Quad[]>>();

/** Nothing, unless the IRI is that of an institution, a dataset or a scheme. */
export function registryQuadsAbout(iri: string, registry: Registry): Quad[] {
  const byIri = described.get(registry) ?? new Map(nodesIn(registry));
  described.set(registry, byIri);
  return byIri.get(iri) ?? [];
}

function* nodesIn({ baseUrl, institutions, schemes }: Registry): Generator<[string, Quad[]]> {
  for (const scheme of schemes.values()) yield [schemeIriOf(baseUrl, scheme.name), schemeQuads(baseUrl, scheme)];
  for (const institution of institutions.values()) {
    const { code, datasets } = institution;
    const own = institutionQuads(baseUrl, institution);
    const all = [...own];
    for (const dataset of datasets) {
      const quads = datasetQuads(baseUrl, institution, dataset);
      all.push(...quads);
      yield [datasetIriOf(baseUrl, code, dataset), [...quads, ...own]];
    }
    yield [institutionIriOf(baseUrl, code), all];
  }
}
