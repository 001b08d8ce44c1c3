import { otherThingIn } from '../dublin-core/rdf-types.js';
import type { XmlNode } from '../xml/node.js';
import type { ElementReader, Finding, Standard } from '../xml/standard.js';
import { type Group, Neighbourhood } from './neighbourhood.js';
import { findingOfObject } from './object.js';

/** RDF never puts one of these straight into another, so the outer one has lost its closing tag. */
const RESOURCE = /^(ProvidedCHO|Aggregation|Proxy|WebResource|Description|Agent|Place|Concept|TimeSpan)$/;

/** What a document holds is not known when it begins, so plain Dublin Core in RDF/XML is read here too. */
export const edm: Standard = {
  title: 'EDM or Dublin Core in RDF/XML',
  names: ['edm'],
  begins: ({ name, prefix, namespace }) =>
    name === 'RDF' && (prefix === 'rdf' || namespace === '' || namespace.includes('rdf-syntax')),
  holds: ({ name, prefix, namespace }) =>
    name === 'ProvidedCHO' || (name === 'Aggregation' && (prefix === 'ore' || namespace.includes('/ore/'))),
  open: readerOf,
};

function readerOf(root: XmlNode): ElementReader {
  const neighbourhood = new Neighbourhood();
  let objects = 0;
  function* findingsOf(groups: Iterable<Group>): Generator<Finding> {
    for (const group of groups) {
      objects++;
      yield findingOfObject(group, root);
    }
  }
  return {
    isPart: ({ name, parent }) => parent === root || (RESOURCE.test(name) && RESOURCE.test(parent?.name ?? '')),
    part: (node) => findingsOf(neighbourhood.add(node)),
    *end() {
      // A wrapper that is known by what it holds still has the children that came before that.
      for (const node of root.children) yield* findingsOf(neighbourhood.add(node));
      yield* findingsOf(neighbourhood.end());
      const { count, first } = neighbourhood.unjoined;
      if (objects === 0) yield { rejection: whyNoObjects(first) };
      else if (first) yield { line: first.line, warning: warningOfUnjoined(count, first) };
    },
  };
}

function whyNoObjects(first: XmlNode | undefined): string {
  if (!first) return 'this RDF is empty.';
  const what = otherThingIn(first);
  const begins = `it begins with <${first.qualifiedName}>${what ? `, which is ${what}` : ''}`;
  return `this RDF describes no objects: ${begins}, and has no edm:ProvidedCHO and no Dublin Core record.`;
}

function warningOfUnjoined(count: number, first: XmlNode): string {
  const which =
    count === 1 ? `this <${first.qualifiedName}>` : `${count} resources, from this <${first.qualifiedName}> on,`;
  return `${which} could not be joined to any object nearby. Only the original file keeps what is said there.`;
}
