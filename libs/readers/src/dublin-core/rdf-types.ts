import type { XmlNode } from '../xml/node.js';

/** Classes of what is no object, by their local names, as a sentence calls them. */
const OTHER_THINGS: readonly [RegExp, string][] = [
  [/^(Agent|Person|Organi[sz]ation|CorporateBody|Group|Family)$/, 'a person or a body'],
  [/^(Concept|ConceptScheme|Label|Authority|Topic)$/, 'a concept or a vocabulary'],
  [/^(Place|Location|Feature|TimeSpan|PeriodOfTime)$/, 'a place or a period'],
  [/^(Ontology|Class|(Object|Datatype|Annotation)?Property)$/, 'an ontology or a term of one'],
];

/** Local names of the classes of an RDF resource, whether its element or an `rdf:type` gives them. */
export function typesOf(node: XmlNode): string[] {
  const stated = node
    .all('type')
    .filter(({ prefix, namespace }) => prefix === 'rdf' || namespace.includes('rdf-syntax'));
  const names = stated.flatMap((type) => type.attribute('resource')?.replace(/^.*[/#:]/, '') ?? []);
  return node.name === 'Description' ? names : [node.name, ...names];
}

/** What an RDF resource is, if it is known to be no object. */
export function otherThingIn(node: XmlNode): string | undefined {
  const types = typesOf(node);
  const known = OTHER_THINGS.find(([names]) => types.some((type) => names.test(type)))?.[1];
  return known ?? (node.first('prefLabel') && !node.first('title') ? 'a concept or a vocabulary' : undefined);
}
