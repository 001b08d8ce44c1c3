import { DataFactory, type Quad, Writer } from 'n3';
import { element, splitAtName, xmlDocument, type XmlElement, xmlStream } from '#libs/xml';
import { jsonLdStream, toJsonLd } from './json-ld.js';
import { PREFIXES } from './terms.js';

type Prefixes = Readonly<Record<string, string>>;

/** The first is the default. Those that have no named graphs get the union of them. */
const SERIALISERS = {
  'text/turtle': (quads, prefixes) => withN3(union(quads), 'Turtle', prefixes),
  'application/n-triples': (quads) => withN3(union(quads), 'N-Triples'),
  'application/n-quads': (quads) => withN3(sorted(quads), 'N-Quads'),
  'application/ld+json': async (quads) => toJsonLd(sorted(quads)),
  'application/rdf+xml': async (quads, prefixes) => toRdfXml(union(quads), prefixes),
} satisfies Record<string, (quads: readonly Quad[], prefixes: Prefixes) => Promise<string>>;

export type RdfMediaType = keyof typeof SERIALISERS;
export const RDF_MEDIA_TYPES = Object.keys(SERIALISERS) as RdfMediaType[];

export function serialise(
  quads: readonly Quad[],
  mediaType: RdfMediaType,
  prefixes: Prefixes = PREFIXES,
): Promise<string> {
  return SERIALISERS[mediaType](quads, prefixes);
}

/** One document of any size, as its pages come. A statement that is in two pages is written twice. */
export async function* serialisePages(
  pages: AsyncIterable<readonly Quad[]>,
  mediaType: RdfMediaType,
  prefixes: Prefixes = PREFIXES,
): AsyncGenerator<string> {
  async function* each<Piece>(write: (quads: readonly Quad[]) => Piece): AsyncGenerator<Awaited<Piece>> {
    for await (const quads of pages) if (quads.length > 0) yield await write(quads);
  }
  if (mediaType === 'application/ld+json') return yield* jsonLdStream(each(sorted));
  // In Turtle and the syntaxes of lines, documents joined end to end are a document.
  if (mediaType !== 'application/rdf+xml') return yield* each((quads) => serialise(quads, mediaType, prefixes));
  const root = { name: 'rdf:RDF', attributes: declarationsOf(prefixes) };
  yield* xmlStream(
    root,
    each((quads) => descriptionsOf(union(quads), prefixes)),
  );
}

/** Without repeats, and in an order that depends on nothing but the quads. */
function sorted(quads: readonly Quad[]): Quad[] {
  const byKey = new Map(
    quads.map((quad) => [[quad.graph.id, quad.subject.id, quad.predicate.id, quad.object.id].join(' '), quad]),
  );
  return [...byKey].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, quad]) => quad);
}

function union(quads: readonly Quad[]): Quad[] {
  return sorted(quads.map(({ subject, predicate, object }) => DataFactory.quad(subject, predicate, object)));
}

function withN3(quads: Quad[], format: string, prefixes: Prefixes = {}): Promise<string> {
  const writer = new Writer({ format, prefixes });
  writer.addQuads(quads);
  return new Promise((resolve, reject) =>
    writer.end((error, written: string) => (error ? reject(error) : resolve(written))),
  );
}

function toRdfXml(triples: readonly Quad[], known: Prefixes): string {
  return xmlDocument(element('rdf:RDF', descriptionsOf(triples, known), declarationsOf(known)));
}

function declarationsOf(prefixes: Prefixes): XmlElement['attributes'] {
  return Object.fromEntries(Object.entries(prefixes).map(([prefix, namespace]) => [`xmlns:${prefix}`, namespace]));
}

/** A property of any other namespace declares that itself, so that no description depends on another. */
function descriptionsOf(triples: readonly Quad[], known: Prefixes): XmlElement[] {
  const prefixes = new Map<string, string>(Object.entries(known).map(([prefix, namespace]) => [namespace, prefix]));
  const subjects = new Map<string, XmlElement[]>();
  for (const { subject, predicate, object } of triples) {
    const { namespace = '', name } = splitAtName(predicate.value) ?? {};
    const property = propertyElement(`${prefixes.get(namespace) ?? 'ns'}:${name}`, object);
    const attributes = { ...property.attributes, 'xmlns:ns': prefixes.has(namespace) ? undefined : namespace };
    if (!subjects.has(subject.value)) subjects.set(subject.value, []);
    subjects.get(subject.value)?.push({ ...property, attributes });
  }
  return [...subjects].map(([iri, properties]) => element('rdf:Description', properties, { 'rdf:about': iri }));
}

function propertyElement(name: string, object: Quad['object']): XmlElement {
  if (object.termType !== 'Literal') return element(name, [], { 'rdf:resource': object.value });
  if (object.language) return element(name, object.value, { 'xml:lang': object.language });
  const isPlain = object.datatype.value === `${PREFIXES.xsd}string`;
  return element(name, object.value, { 'rdf:datatype': isPlain ? undefined : object.datatype.value });
}
