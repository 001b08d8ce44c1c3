import { type EntityDescription, hashDiffOf, type Name, USUAL_SUBCLASSES } from '#libs/vault';
import { compact } from '../compact.js';
import type { Entry, SourceRelation } from '../reader.js';
import { withWarning } from '../vetting.js';
import { type Graph, idsOf, isBlank, OWL, RDF, RDFS, type Resource, SKOS, SKOS_XL, valuesOf } from './graph.js';
import { broaderOf, circlesIn } from './hierarchy.js';
import { ALIGNMENTS, NOTES, PRIVATE_NOTES, RELATIONS, SOURCES } from './properties.js';
import { sortedOnce, type Wording } from './wording.js';

const ABSOLUTE_IRI = /^[A-Za-z][A-Za-z0-9+.-]*:./;
const NO_CONCEPTS = [`${SKOS}ConceptScheme`, `${SKOS}Collection`, `${SKOS}OrderedCollection`, `${SKOS_XL}Label`];
const PLACING = [`${SKOS}inScheme`, `${SKOS}topConceptOf`, ...RELATIONS.broader, ...RELATIONS.narrower];

/** Those that are typed so, and those that only a concept could be. One that is merely cited as a match is not. */
function conceptsIn({ resources }: Graph): Map<string, Resource> {
  const all = [...resources.values()];
  const matched = new Set(all.flatMap((each) => idsOf(each, ...ALIGNMENTS.flatMap(([, properties]) => properties))));
  const isConcept = (resource: Resource): boolean => {
    const stated = idsOf(resource, `${RDF}type`);
    const types = [...stated, ...stated.flatMap((type) => idsOf(resources.get(type), `${RDFS}subClassOf`))];
    if (types.includes(`${SKOS}Concept`)) return resource.properties.size > 1 || !matched.has(resource.id);
    const has = (properties: readonly string[]): boolean => properties.some((each) => resource.properties.has(each));
    return (
      !types.some((type) => NO_CONCEPTS.includes(type)) &&
      has([`${SKOS}prefLabel`, `${SKOS_XL}prefLabel`]) &&
      has(PLACING)
    );
  };
  return new Map(all.filter(isConcept).map((concept) => [concept.id, concept]));
}

/** The concepts of a graph, as entities. */
export class Concepts {
  private readonly concepts: Map<string, Resource>;
  private readonly broader: Map<string, string[]>;
  private readonly circles: Map<string, string>;
  /** A blank node's label lasts no longer than its file, so it is known by its names. */
  private readonly blankIds = new Map<string, string>();

  constructor(
    private readonly graph: Graph,
    private readonly wording: Wording,
  ) {
    this.concepts = conceptsIn(graph);
    this.broader = broaderOf(this.concepts);
    this.circles = circlesIn(this.broader);
    for (const [id, concept] of this.concepts) {
      const preferred = isBlank(id) ? wording.namesOf(concept).names.filter((name) => name.preferred) : [];
      if (preferred.length > 0) this.blankIds.set(id, `sha256:${hashDiffOf(preferred).slice(0, 32)}`);
    }
  }

  get count(): number {
    return this.concepts.size;
  }

  *entries(): Generator<Entry> {
    for (const concept of this.concepts.values())
      yield withWarning({ line: concept.line, ...this.entryOf(concept) }, ...this.wording.tags.takeWarnings());
    for (const stray of this.graph.resources.values()) {
      if (this.concepts.has(stray.id) || idsOf(stray, ...RELATIONS.broader, ...RELATIONS.narrower).length === 0)
        continue;
      const warning = `<${stray.id}> stands in the hierarchy, but has no label and is not declared a skos:Concept. It was passed over.`;
      if (valuesOf(stray, `${RDF}type`).length === 0) yield { line: stray.line, warning };
    }
  }

  private entryOf(concept: Resource): Entry {
    const localId = this.localIdOf(concept.id);
    const isDeprecated = valuesOf(concept, `${OWL}deprecated`).some(({ text }) => /^(true|1)$/i.test(text.trim()));
    const { names, warnings } = this.wording.namesOf(concept);
    if (names.length === 0 || localId === undefined) {
      // Some vocabularies leave nothing of a retired concept but the mark.
      if (isDeprecated && localId)
        return {
          deleted: localId,
          deletedHub: 'entity',
          warning: `<${localId}> is deprecated and has no label, so it is not described.`,
        };
      const which = localId ? `the concept <${localId}>` : 'a concept without an IRI';
      return { rejectedId: localId, rejection: `${which} has no label. Give it a skos:prefLabel.` };
    }

    if (isBlank(concept.id))
      warnings.push(
        `the concept has no IRI, so it is known by its preferred labels, as "${localId}". If they change, it becomes another entity.`,
      );
    const above = this.circles.get(concept.id);
    if (above)
      warnings.push(
        `the hierarchy goes in a circle: the broader concept <${this.localIdOf(above)}> is also below this one. The links are kept.`,
      );
    const description = this.descriptionOf(concept, names);
    const entity = { localId, description, relations: this.relationsOf(concept), isDeprecated };
    return withWarning({ entity }, ...warnings);
  }

  private localIdOf(id: string): string | undefined {
    return isBlank(id) ? this.blankIds.get(id) : id;
  }

  private descriptionOf(concept: Resource, names: Name[]): EntityDescription {
    const { wording } = this;
    const plainTextsOf = (properties: readonly string[]): string[] => [
      ...new Set(wording.textsOf(concept, properties, { mayCite: true }).map(({ value }) => value)),
    ];
    const alignments = ALIGNMENTS.flatMap(([type, properties]) =>
      sortedOnce(
        valuesOf(concept, ...properties).map(({ text }) => text.trim()),
        (iri) => iri,
      )
        .filter((iri) => ABSOLUTE_IRI.test(iri))
        .map((iri) => ({ type, iri })),
    );
    return compact({
      class: 'concept',
      subclass: USUAL_SUBCLASSES.concept,
      names,
      identifiers: [
        ...(ABSOLUTE_IRI.test(concept.id) ? [{ scheme: 'uri', value: concept.id }] : []),
        ...plainTextsOf([`${SKOS}notation`]).map((value) => ({ scheme: 'notation', value })),
      ],
      alignments,
      notes: wording.notesOf(concept, NOTES),
      privateNotes: wording.notesOf(concept, PRIVATE_NOTES),
      sources: plainTextsOf(SOURCES),
    }) as EntityDescription;
  }

  private relationsOf(concept: Resource): SourceRelation[] {
    const targetsOf = (type: string, properties: readonly string[]): string[] => {
      if (type === 'broader') return this.broader.get(concept.id) ?? [];
      const ids = idsOf(concept, ...properties);
      return type === 'narrower' ? ids.filter((id) => !this.concepts.has(id)) : ids;
    };
    return Object.entries(RELATIONS).flatMap(([type, properties]) => {
      const localIds = targetsOf(type, properties).flatMap((id) => this.localIdOf(id) || []);
      // Some write a label, or an IRI in quotes, where the concept should stand.
      const texts = valuesOf(concept, ...properties).flatMap(({ text, isLiteral }) => (isLiteral && text.trim()) || []);
      return [
        ...sortedOnce(localIds, (id) => id).map((localId) => ({ type, localId })),
        ...sortedOnce(texts, (text) => text).map((name) => ({ type, localId: name, name })),
      ];
    });
  }
}
