import type { NamedNode } from 'n3';
import { canLink, isA, LINK_ROWS, type LinkRow, type Pair, pathsIn } from '#libs/crm';
import { DECLARED_LINK_TYPES } from '#libs/link-types';
import { iriOf, node, RDFS_LABEL, textOf } from '#libs/rdf';
import { type Link, objectIriOf } from '#libs/vault';
import { linkTermIriOf } from '../publishing/vocabulary/names.js';
import { digestOf, type GraphBuilder } from './graph-builder.js';
import type { Interpreter } from './interpreter.js';
import type { Subject } from './subject.js';
import { plainValue } from './value.js';

export interface End {
  readonly iri: NamedNode;
  readonly className: string;
}

const PERIOD = pathsIn('TIME(period of the relation)');

/** Those whose targets are public. */
export function addObjectLinks(interpreter: Interpreter, { object, root, standings }: Subject): void {
  const { graph } = interpreter;
  for (const link of object.links) {
    const other = standings(link.target);
    if (!other) continue;
    const to = node(objectIriOf(graph.baseUrl, link.target));
    addLink(interpreter, link, { iri: graph.root, className: root.className }, { iri: to, className: other.className });

    const row = LINK_ROWS.get(link.type) ?? {};
    const alongside = root.profile && root.profile === other.profile ? row.alongside?.[root.profile] : undefined;
    for (const path of alongside ?? [])
      addInCrm(graph, row, nodeBeside(graph, graph.root, path), nodeBeside(graph, to, path));
  }
}

/** In both directions. What no property of CIDOC CRM can say, an attribute assignment does. */
export function addLink(interpreter: Interpreter, link: Link, from: End, to: End): void {
  const { graph } = interpreter;
  const declared = DECLARED_LINK_TYPES.get(link.type);
  if (!declared) return;
  const row = LINK_ROWS.get(link.type) ?? {};
  const terms: Pair = [linkTermIriOf(graph.baseUrl, link.type), linkTermIriOf(graph.baseUrl, declared.inverse)];

  const isInCrm = addInCrm(graph, row, from, to);
  if (!isInCrm) addPair(graph, row.otherwise ?? terms, from, to);
  if (row.concepts && [from, to].every(({ className }) => isA(className, 'E55_Type')))
    addPair(graph, row.concepts, from, to);

  if (isInCrm && !row.assigned && !link.period && !link.note) return;
  addAssignment(interpreter, link, from.iri, { iri: terms[0], label: declared.label }, to.iri);
  addAssignment(interpreter, link, to.iri, { iri: terms[1], label: declared.inverseLabel }, from.iri);
}

/** Says whether any of the properties fits. */
function addInCrm(graph: GraphBuilder, { properties = [] }: LinkRow, from: End, to: End): boolean {
  const pair = properties.find(([name]) => canLink(from.className, name, to.className));
  if (!pair) return false;
  graph.add(from.iri, pair[0], to.iri);
  graph.add(to.iri, pair[1], from.iri);
  return true;
}

function addPair(graph: GraphBuilder, pair: Pair, from: End, to: End): void {
  const [forth, back] = pair.map(iriOf);
  if (forth) graph.add(from.iri, forth, to.iri);
  if (back) graph.add(to.iri, back, from.iri);
}

function addAssignment(
  interpreter: Interpreter,
  { target, period, note }: Link,
  from: NamedNode,
  term: { iri: string; label: string },
  to: NamedNode,
): void {
  const { graph } = interpreter;
  const assignment = graph.own(`relation-${digestOf([from.value, term.iri, target].join(' '))}`);
  const type = graph.typed(node(term.iri), 'E55_Type');
  graph.add(from, 'P140i_was_attributed_by', graph.typed(assignment, 'E13_Attribute_Assignment'));
  graph.add(assignment, 'P141_assigned', to);
  graph.add(assignment, 'P177_assigned_property_of_type', type);
  for (const labelled of [assignment, type]) graph.add(labelled, RDFS_LABEL, textOf(term.label, 'en'));
  if (note) graph.add(assignment, 'P3_has_note', textOf(note));
  if (period) interpreter.follow(PERIOD, plainValue(period.value, period), { node: () => assignment });
}

/** @param path one step, to a named node */
function nodeBeside(graph: GraphBuilder, root: NamedNode, path: string): End {
  const { property, to } = pathsIn(path)[0]?.steps[0] ?? {};
  if (!property || !to?.name || !to.classes[0]) throw new Error(`${path} does not lead to a named node.`);
  const iri = graph.typed(node(`${root.value}#${to.name}`), ...to.classes);
  graph.add(root, property, iri);
  return { iri, className: to.classes[0] };
}
