import { DataFactory, type NamedNode, type Quad } from 'n3';
import type { PublicEntity } from '#libs/access';
import { classesOfEntity, detailOf, ENTITY_HINTS } from '#libs/crm';
import { Shape } from '#libs/formats';
import type { OtherEntities } from '#libs/projector';
import { iriOf, node, textOf, xsd } from '#libs/rdf';
import {
  chosenNameOf,
  entityIriOf,
  fullFormOf,
  iriOfIdentifier,
  type JsonObject,
  type Preference,
  preferenceOf,
  type Registry,
  schemeIriOf,
} from '#libs/vault';
import type { Graph } from '../graph-keeper.js';
import { BodyMapper, type Resolve } from '../mapping/body.js';
import { GraphBuilder } from '../mapping/graph-builder.js';
import { Interpreter } from '../mapping/interpreter.js';
import { addLink } from '../mapping/links.js';
import { entityIdAt } from '../mapping/meanings.js';
import { addProvenance } from '../mapping/provenance.js';
import type { EntityStanding, EntityStandings } from '../mapping/subject.js';
import { instant, type Name, named, type Statements } from '../publishing/statements.js';
import { NOBODY, type Rendering, Surroundings } from '../surroundings.js';
import { bodyOf, legacyOf } from './body.js';
import { personStatements } from './foaf.js';
import { conceptStatements } from './skos.js';

/** What follows an entity's IRI in that of its graph. */
export const ENTITY_GRAPH = 'description';

const SHAPE = new Shape(ENTITY_HINTS);
const TRUE = DataFactory.literal('true', xsd('boolean'));

export function renderEntities(
  entities: readonly PublicEntity[],
  registry: Registry,
  others: OtherEntities,
): Promise<Rendering[]> {
  const preference = preferenceOf(registry);
  return new Surroundings(NOBODY, others).render(entities, (entity, neighbours) => [
    new EntityGraph(entity, registry.baseUrl, preference, neighbours.entities).make(),
  ]);
}

export async function quadsOfEntity(entity: PublicEntity, registry: Registry, others: OtherEntities): Promise<Quad[]> {
  const renderings = await renderEntities([entity], registry, others);
  return renderings.flatMap(({ graphs }) => graphs.flatMap(({ quads }) => quads));
}

/** The one graph of an entity. That of a merged one states its names, identifiers and links of the survivor. */
class EntityGraph {
  private readonly graph: GraphBuilder;
  private readonly interpreter: Interpreter;
  private readonly scheme: NamedNode;
  /** Its own, or the survivor's. */
  private readonly standing: Pick<EntityStanding, 'id' | 'classes'>;
  private readonly subject: NamedNode;

  constructor(
    private readonly entity: PublicEntity,
    private readonly baseUrl: string,
    private readonly preference: Preference,
    private readonly standings: EntityStandings,
  ) {
    const { id, scheme, description, mergedInto } = entity;
    const iri = this.iriOf(entity);
    this.standing = (mergedInto && standings(id)) || { id, classes: classesOfEntity(description) };
    this.subject = this.iriOf(this.standing);
    this.scheme = node(schemeIriOf(baseUrl, scheme));
    this.graph = new GraphBuilder(node(`${iri.value}/${ENTITY_GRAPH}`), iri, baseUrl);
    this.interpreter = new Interpreter(this.graph, this.standing.classes[0]);
  }

  make(): Graph {
    const { entity, graph, scheme } = this;
    const name = chosenNameOf(entity.description, this.preference);
    this.say(graph.root, { 'rdfs:label': textOf(fullFormOf(name), name.lang), 'skos:inScheme': scheme });
    this.say(scheme, { 'rdf:type': named('skos:ConceptScheme'), 'rdfs:label': textOf(entity.scheme) });
    if (this.standing.id === entity.id) this.describe();
    else this.giveWay();
    this.addEquivalents();
    this.addLinks();
    this.interpreter.finish();
    addProvenance(graph, entity.provenance);
    this.say(graph.name, { 'dcterms:modified': instant(entity.changedAt) });
    return { name: graph.name, quads: graph.quads };
  }

  private describe(): void {
    const { entity, graph, scheme, preference } = this;
    const { description, deprecation } = entity;
    graph.typed(graph.root, ...this.standing.classes);
    graph.add(graph.root, 'P70i_is_documented_in', graph.typed(graph.name, 'E31_Document'));
    graph.add(graph.root, 'P71i_is_listed_in', graph.typed(scheme, 'E32_Authority_Document'));
    this.map(bodyOf(entity, this.baseUrl, this.standings));

    if (description.class === 'person') this.say(graph.root, personStatements(description, preference));
    if (description.class === 'concept') this.say(graph.root, conceptStatements(description, preference));
    else this.addAlignments();
    if (this.isTopConcept()) {
      this.say(graph.root, { 'skos:topConceptOf': scheme });
      this.say(scheme, { 'skos:hasTopConcept': graph.root });
    }

    if (!deprecation) return;
    const successor = deprecation.replacedBy ? this.standings(deprecation.replacedBy) : undefined;
    this.say(graph.root, {
      'owl:deprecated': TRUE,
      'dcterms:isReplacedBy': successor && successor.id !== entity.id ? this.iriOf(successor) : undefined,
      'rdfs:comment': deprecation.reason ? textOf(deprecation.reason) : undefined,
    });
  }

  private giveWay(): void {
    this.say(this.graph.root, { 'owl:sameAs': this.subject, 'owl:deprecated': TRUE });
    this.map(legacyOf(this.entity));
  }

  private map(publicBody: JsonObject): void {
    const resolve: Resolve = (value) => {
      const id = entityIdAt(detailOf(value.details, 'iri') ?? '', this.baseUrl);
      const standing = id && this.standings(id);
      return standing ? { ...value, entities: [standing] } : value;
    };
    const mapper = new BodyMapper(this.interpreter, [this.standing.classes[0], 'any'], resolve);
    mapper.map({ publicBody, shape: SHAPE }, { node: () => this.subject });
  }

  /** Two concepts that were the same would have each other's labels, so SKOS calls them a match. */
  private addEquivalents(): void {
    const iris = this.entity.description.identifiers?.map((identifier) => iriOf(iriOfIdentifier(identifier)));
    this.say(this.subject, { [this.standing.classes[0] === 'E55_Type' ? 'skos:exactMatch' : 'owl:sameAs']: iris });
  }

  /** SKOS's own properties would make a concept of it. */
  private addAlignments(): void {
    for (const { type, iri } of this.entity.description.alignments ?? [])
      this.say(this.subject, { [type === 'exact' ? 'owl:sameAs' : 'rdfs:seeAlso']: iriOf(iri) });
  }

  /** Those whose targets exist, but for one that a merger has turned upon itself. */
  private addLinks(): void {
    const from = { iri: this.subject, className: this.standing.classes[0] };
    for (const link of this.entity.links) {
      const target = this.standings(link.target);
      if (target && target.id !== this.standing.id)
        addLink(this.interpreter, link, from, { iri: this.iriOf(target), className: target.classes[0] });
    }
  }

  private isTopConcept(): boolean {
    const { id, scheme, description, deprecation, links } = this.entity;
    if (description.class !== 'concept' || deprecation) return false;
    const broader = links.flatMap(({ type, target }) => (type === 'broader' && this.standings(target)) || []);
    return !broader.some(
      (above) =>
        above.id !== id &&
        above.scheme === scheme.toLowerCase() &&
        above.classes[0] === 'E55_Type' &&
        !above.isDeprecated,
    );
  }

  private iriOf({ id }: { readonly id: string }): NamedNode {
    return node(entityIriOf(this.baseUrl, id));
  }

  private say(subject: NamedNode, statements: Statements): void {
    for (const [predicate, values] of Object.entries(statements))
      for (const value of [values].flat()) if (value) this.graph.add(subject, named(predicate as Name), value);
  }
}
