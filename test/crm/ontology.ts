// A checker that reads the published ontologies, and shares nothing with the product's table of terms.
import { readFileSync } from 'node:fs';
import type { Quad } from 'n3';
import { namedNode, Store } from 'oxigraph';
import { PREFIXES } from '#libs/rdf';
import { corpusFile } from '#test/corpus';

const FILES = ['CIDOC_CRM_v7.1.3.rdf', 'CIDOC_CRM_v7.1.3_PC.rdf', 'LRMoo_v1.1.1.rdf'];
const TYPE = `${PREFIXES.rdf}type`;
export const LITERAL = `${PREFIXES.rdfs}Literal`;

const isOurs = (iri: string) => iri.startsWith(PREFIXES.crm) || iri.startsWith(PREFIXES.lrmoo);
export const nameOf = (iri: string) => iri.split('/').at(-1);

export function ontologyOf(context) {
  const store = new Store();
  for (const file of FILES)
    store.load(readFileSync(corpusFile(context, `ontologies/${file}`), 'utf8'), { format: 'application/rdf+xml' });
  const said = (term: string, property: string) =>
    store.match(namedNode(term), namedNode(PREFIXES.rdfs + property)).map(({ object }) => object.value);
  const instances = (kind: string) =>
    store.match(null, namedNode(TYPE), namedNode(kind)).map(({ subject }) => subject.value);

  const parents = new Map(instances(`${PREFIXES.rdfs}Class`).map((name) => [name, said(name, 'subClassOf')]));
  const ancestorsOf = (name: string): string[] => [name, ...(parents.get(name) ?? []).flatMap(ancestorsOf)];
  const ancestors = new Map([...parents.keys()].map((name) => [name, new Set(ancestorsOf(name))]));
  const properties = new Map(
    instances(`${PREFIXES.rdf}Property`).map((name) => [name, [said(name, 'domain')[0], said(name, 'range')[0]]]),
  );

  /**
   * Nothing is inferred from a property: a node must be given a class that fits.
   *
   * @param elsewhere the classes of nodes that other graphs describe
   */
  function faultsIn(quads: readonly Quad[], elsewhere: (iri: string) => readonly string[] = () => []) {
    const classes = classesIn(quads);
    const is = (iri: string, wanted: string) =>
      [...(classes.get(iri) ?? []), ...elsewhere(iri)].some((given) => ancestors.get(given)?.has(wanted));

    return quads.flatMap(({ subject, predicate: { value: property }, object }) => {
      if (property === TYPE)
        return isOurs(object.value) && !parents.has(object.value) ? `no class ${nameOf(object.value)}` : [];
      if (!isOurs(property)) return [];
      const [domain, range] = properties.get(property) ?? [];
      if (!domain) return `no property ${nameOf(property)}`;
      if (!is(subject.value, domain)) return `the subject of ${nameOf(property)} is no ${nameOf(domain)}`;
      if (range === LITERAL) return object.termType === 'Literal' ? [] : `${nameOf(property)} has no literal`;
      const fits = object.termType === 'NamedNode' && is(object.value, range);
      return fits ? [] : `the object of ${nameOf(property)} is no ${nameOf(range)}`;
    });
  }

  /** Each named graph by itself. Only the classes of hubs may come from elsewhere, namely from their own main graphs. */
  function faultsInGraphs(objects: readonly (readonly Quad[])[]) {
    const roots = classesIn(
      objects.flatMap((quads) =>
        quads.filter(({ subject, graph }) =>
          ['core', 'description'].some((name) => graph.value === `${subject.value}/${name}`),
        ),
      ),
    );
    const graphs = new Map<string, Quad[]>();
    for (const quad of objects.flat()) {
      if (!graphs.has(quad.graph.value)) graphs.set(quad.graph.value, []);
      graphs.get(quad.graph.value).push(quad);
    }
    return [...new Set([...graphs.values()].flatMap((quads) => faultsIn(quads, (iri) => roots.get(iri) ?? [])))];
  }

  return { parents, properties, faultsIn, faultsInGraphs };
}

function classesIn(quads: readonly Quad[]) {
  const classes = new Map<string, string[]>();
  for (const { subject, predicate, object } of quads)
    if (predicate.value === TYPE) classes.set(subject.value, [...(classes.get(subject.value) ?? []), object.value]);
  return classes;
}
