// What the registry, rather than any entity, says of a vocabulary of entities.
import { DataFactory, type Quad } from 'n3';
import { node, textOf, xsd } from '#libs/rdf';
import { type Scheme, schemeIriOf } from '#libs/vault';
import { catalogueIriOf, dumpOfScheme, institutionIriOf } from './iris.js';
import { about, instant, named } from './statements.js';

/** The address of a service is left out, for it may be the vault's alone to know. */
export function schemeQuads(baseUrl: string, scheme: Scheme): Quad[] {
  const { name, title = name, description, institution, service, active, versions } = scheme;
  const newest = versions.at(-1);
  return about(schemeIriOf(baseUrl, name), {
    'rdf:type': named('skos:ConceptScheme'),
    'dcterms:title': textOf(title),
    'dcterms:identifier': textOf(name),
    'dcterms:description': description ? textOf(description) : undefined,
    'dcterms:creator': institution ? node(institutionIriOf(baseUrl, institution)) : undefined,
    'dcterms:issued': instant(newest?.time),
    'owl:versionInfo': newest && textOf(String(newest.version)),
    'owl:deprecated': active ? undefined : DataFactory.literal('true', xsd('boolean')),
    'void:dataDump': service ? undefined : node(`${catalogueIriOf(baseUrl)}/${dumpOfScheme(name)}.nq.gz`),
  });
}
