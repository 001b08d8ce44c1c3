// jsonld-streaming-serializer fails on a graph that speaks of itself, as each does that holds its provenance.
import type { Quad, Term } from 'n3';
import { PREFIXES, RDF_TYPE } from './terms.js';

type Value = string | Readonly<Record<string, string>>;
type NodeObject = Record<string, string | Value[]>;

/** In expanded form, which needs no context. */
export const toJsonLd = (quads: readonly Quad[]): string => `${JSON.stringify(nodesOf(quads), undefined, 2)}\n`;

/** A node may come in several pages, and a reader merges them. */
export async function* jsonLdStream(pages: AsyncIterable<readonly Quad[]>): AsyncGenerator<string> {
  let separator = '';
  yield '[';
  for await (const quads of pages) {
    if (quads.length === 0) continue;
    yield `${separator}\n${nodesOf(quads)
      .map((each) => JSON.stringify(each))
      .join(',\n')}`;
    separator = ',';
  }
  yield '\n]\n';
}

function nodesOf(quads: readonly Quad[]): object[] {
  const graphs = new Map<string, Map<string, Map<string, Value[]>>>();
  for (const { graph, subject, predicate, object } of quads) {
    const nodes = entryOf(graphs, idOf(graph), () => new Map());
    const properties = entryOf(nodes, idOf(subject), () => new Map());
    const isType = predicate.equals(RDF_TYPE) && object.termType === 'NamedNode';
    entryOf(properties, isType ? '@type' : predicate.value, () => []).push(isType ? object.value : valueOf(object));
  }

  return [...graphs].flatMap<object>(([name, subjects]) => {
    const nodes = [...subjects].map(([iri, properties]): NodeObject => ({
      '@id': iri,
      ...Object.fromEntries(properties),
    }));
    return name === '' ? nodes : [{ '@id': name, '@graph': nodes }];
  });
}

const idOf = ({ termType, value }: Term): string => (termType === 'BlankNode' ? `_:${value}` : value);

function valueOf(object: Quad['object']): Value {
  if (object.termType !== 'Literal') return { '@id': idOf(object) };
  const { value, language, datatype } = object;
  if (language) return { '@value': value, '@language': language };
  return datatype.value === `${PREFIXES.xsd}string`
    ? { '@value': value }
    : { '@value': value, '@type': datatype.value };
}

function entryOf<Entry>(map: Map<string, Entry>, key: string, create: () => NoInfer<Entry>): Entry {
  const entry = map.get(key) ?? create();
  map.set(key, entry);
  return entry;
}
