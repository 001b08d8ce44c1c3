// The hints that are no CRM paths.
import type { NamedNode } from 'n3';
import { iriOf, node, PREFIXES, RDF_TYPE, type Triple, triplesIn } from '#libs/rdf';
import { entityIriOf } from '#libs/vault';
import { digestOf, type GraphBuilder } from './graph-builder.js';
import { literalOf } from './literals.js';
import type { Value } from './value.js';

/** Those whose range the vault knows to be text or a class, so that a match may not follow them with an IRI. */
const CLOSED_NAMESPACES = (['crm', 'lrmoo', 'rdf', 'rdfs'] as const).map((prefix) => PREFIXES[prefix]);
const TEXT_NAMES =
  /[/#](title|alternative|identifier|bibliographicCitation|date\w*|created|issued|modified|available|valid|notation|\w*[Nn]ame|\w+Label)$/;

export function addPredicate(
  graph: GraphBuilder,
  subject: NamedNode,
  hint: { predicate: string; datatype?: string; iri?: boolean },
  value: Value,
): void {
  const predicate = iriOf(hint.predicate);
  const isClass = predicate?.equals(RDF_TYPE);
  const link = hint.iri || isClass ? iriOf(value.details.iri ?? value.text) : undefined;
  if (!predicate || (isClass && !link)) return;

  const takesIris = !isClass && !hint.datatype && mayLeadToTerm(predicate.value, graph.baseUrl, hint.iri);
  const meanings = takesIris ? (value.meanings ?? []) : [];
  for (const iri of meanings) graph.add(subject, predicate, node(iri));
  // The IRI of an entity is among the meanings, or else that of the entity into which it has been merged.
  if (meanings.length === 0 || !link?.value.startsWith(entityIriOf(graph.baseUrl, '')))
    graph.add(subject, predicate, link ?? literalOf(value, iriOf(hint.datatype)));
}

/** A format's own property takes links only if its hint says so. */
function mayLeadToTerm(predicate: string, baseUrl: string, isLink = false): boolean {
  if (CLOSED_NAMESPACES.some((namespace) => predicate.startsWith(namespace))) return false;
  return isLink || !(predicate.startsWith(`${baseUrl}/id/`) || TEXT_NAMES.test(predicate));
}

/** It may speak of the object and of things outside the vault, but not of the vault's other hubs. */
export function addTurtle(graph: GraphBuilder, turtle: string): void {
  const { root, baseUrl, scope } = graph;
  let triples: Triple[];
  try {
    triples = triplesIn(turtle, root.value, `${root.value}#${scope}${digestOf(turtle).slice(0, 8)}-`);
  } catch {
    // A schema cannot tell Turtle from other text, and other text says nothing in RDF.
    return;
  }
  const mayBeSubject = ({ value }: NamedNode): boolean =>
    value.split('#')[0] === root.value || !value.startsWith(`${baseUrl}/id/`);
  for (const triple of triples) if (mayBeSubject(triple[0])) graph.add(...triple);
}
