import type { Quad } from 'n3';
import type { PublicObject } from '#libs/access';
import { keysOf, pathsIn } from '#libs/crm';
import type { Reading } from '#libs/formats';
import type { OtherEntities, Others } from '#libs/projector';
import { node, RDFS_LABEL, textOf } from '#libs/rdf';
import { objectIriOf, type Provenance } from '#libs/vault';
import type { Graph } from './graph-keeper.js';
import { BodyMapper } from './mapping/body.js';
import { GraphBuilder } from './mapping/graph-builder.js';
import { Interpreter } from './mapping/interpreter.js';
import { addObjectLinks } from './mapping/links.js';
import { Meanings } from './mapping/meanings.js';
import { addProvenance, addProvider } from './mapping/provenance.js';
import { rootOf, type Subject } from './mapping/subject.js';
import { plainValue } from './mapping/value.js';
import { type Neighbours, NOBODY, type Rendering, Surroundings } from './surroundings.js';

const LOCAL_ID = pathsIn('P48_has_preferred_identifier > E42_Identifier');
const ALONE: Neighbours = { objects: () => undefined, entities: () => undefined };

/** One named graph for the core, one for the links, and one for each annotation, if they have anything to say. */
function graphsOf(object: PublicObject, baseUrl: string, neighbours: Neighbours): Graph[] {
  const subject: Subject = { object, root: rootOf(object), standings: neighbours.objects };
  const iri = node(objectIriOf(baseUrl, object.id));
  const keys = keysOf(subject.root);

  const graphOf = (
    path: string,
    scope: string,
    provenance: Provenance | undefined,
    fill: (interpreter: Interpreter) => void,
  ): Graph[] => {
    const graph = new GraphBuilder(node(`${iri.value}/${path}`), iri, baseUrl, scope);
    const interpreter = new Interpreter(graph, subject.root.className, subject);
    fill(interpreter);
    interpreter.finish();
    if (graph.quads.length === 0) return [];
    if (provenance) addProvenance(graph, provenance);
    return [{ name: graph.name, quads: graph.quads }];
  };
  const map = (interpreter: Interpreter, reading: Reading): void => {
    const meanings = new Meanings(interpreter, reading, object.matches, neighbours.entities);
    new BodyMapper(interpreter, keys, (value, path) => meanings.resolve(value, path)).map(reading);
    meanings.finish();
  };

  return [
    ...graphOf('core', '', object.coreProvenance, (interpreter) => {
      addIdentity(interpreter, subject);
      map(interpreter, object.coreReading);
    }),
    ...graphOf('links', 'links-', object.linksProvenance, (interpreter) => addObjectLinks(interpreter, subject)),
    ...object.annotations.flatMap(({ id, reading, provenance }) =>
      graphOf(`annotation/${id}`, `${id}-`, provenance, (interpreter) => map(interpreter, reading)),
    ),
  ];
}

function addIdentity(interpreter: Interpreter, { object, root }: Subject): void {
  const { graph } = interpreter;
  const title = object.core.title?.[0];
  graph.typed(graph.root, root.className);
  graph.add(graph.root, RDFS_LABEL, textOf(title?.value ?? object.localId, title?.lang));
  graph.add(graph.root, 'P70i_is_documented_in', graph.typed(graph.name, 'E31_Document'));
  addProvider(graph, object.institution);
  interpreter.follow(LOCAL_ID, plainValue(object.localId));
}

export async function renderAmong(
  objects: readonly PublicObject[],
  baseUrl: string,
  others: Others,
  entities: OtherEntities,
): Promise<Rendering[]> {
  return new Surroundings(others, entities).render(objects, (object, view) => graphsOf(object, baseUrl, view));
}

/** Without `others`, no other object counts as public, so there are no links. Without `entities`, there are none. */
export function quadsFor(object: PublicObject | undefined, baseUrl: string): Quad[];
export function quadsFor(
  object: PublicObject | undefined,
  baseUrl: string,
  others: Others,
  entities?: OtherEntities,
): Promise<Quad[]>;
export function quadsFor(
  object: PublicObject | undefined,
  baseUrl: string,
  others?: Others,
  entities: OtherEntities = NOBODY,
): Quad[] | Promise<Quad[]> {
  const objects = object ? [object] : [];
  const quadsIn = (graphs: readonly Graph[]): Quad[] => graphs.flatMap(({ quads }) => quads);
  if (!others) return quadsIn(objects.flatMap((each) => graphsOf(each, baseUrl, ALONE)));
  return renderAmong(objects, baseUrl, others, entities).then((all) => quadsIn(all.flatMap(({ graphs }) => graphs)));
}
