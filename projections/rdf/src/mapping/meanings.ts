import type { NamedNode } from 'n3';
import { iriOfTerm } from '#libs/access';
import { detailOf, pathsIn } from '#libs/crm';
import { fieldNameOf, fieldValuesOf, type Reading } from '#libs/formats';
import { iriOf, node, PREFIXES, RDFS_LABEL, textOf } from '#libs/rdf';
import { entityIriOf, type Match } from '#libs/vault';
import { digestOf } from './graph-builder.js';
import type { Interpreter } from './interpreter.js';
import type { EntityStanding, EntityStandings } from './subject.js';
import { plainValue, type Value } from './value.js';

const REFERENCES = node(`${PREFIXES.dcterms}references`);
const FIELD = pathsIn('P177_assigned_property_of_type > E55_Type');
const UUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;

/** The ID in an entity's IRI. There may be no such entity. */
export function entityIdAt(iri: string, baseUrl: string): string | undefined {
  const prefix = entityIriOf(baseUrl, '');
  const id = iri.startsWith(prefix) ? iri.slice(prefix.length) : '';
  return UUID.test(id) ? id.toLowerCase() : undefined;
}

/**
 * Finds what the texts of one satellite mean, by their own IRIs and by the accepted matches, and states each finding
 * with its text. So nothing is lost where a path puts an entity in the place of a text, or has no place for one.
 */
export class Meanings {
  private readonly matches = new Map<string, Match[]>();

  constructor(
    private readonly interpreter: Interpreter,
    private readonly reading: Reading,
    matches: readonly Match[],
    private readonly standings: EntityStandings,
  ) {
    for (const match of matches) {
      const key = `${match.field}\0${match.text}`;
      this.matches.set(key, [...(this.matches.get(key) ?? []), match]);
    }
  }

  resolve(value: Value, path: readonly string[]): Value {
    const namesEntity = !!this.entityNamedBy(value);
    return namesEntity || this.matches.size > 0
      ? this.resolveIn(fieldNameOf(this.reading.format, { path }), value)
      : value;
  }

  /** For the texts that no hint has mapped. Most bodies have no meanings, and are spared the search. */
  finish(): void {
    const { reading, matches } = this;
    const prefix = entityIriOf(this.interpreter.graph.baseUrl, '');
    if (matches.size === 0 && !JSON.stringify(reading.publicBody).includes(prefix)) return;
    for (const { field, text, described } of fieldValuesOf(reading)) this.resolveIn(field, plainValue(text, described));
  }

  private entityNamedBy({ text, details }: Value): string | undefined {
    return entityIdAt(detailOf(details, 'iri') ?? text, this.interpreter.graph.baseUrl);
  }

  private resolveIn(field: string, value: Value): Value {
    const { graph } = this.interpreter;
    const ids = [this.entityNamedBy(value)];
    const outside: NamedNode[] = [];
    for (const match of this.matches.get(`${field}\0${value.text}`) ?? []) {
      const term = iriOf(iriOfTerm(graph.baseUrl, match));
      if (!term) continue;
      if (term.value.startsWith(`${graph.baseUrl}/id/`)) ids.push(entityIdAt(term.value, graph.baseUrl));
      else outside.push(graph.typed(term, 'E1_CRM_Entity'));
    }

    const entities = ids.flatMap((id): EntityStanding | [] => (id && this.standings(id)) || []);
    const terms = [...entities.map(({ id }) => node(entityIriOf(graph.baseUrl, id))), ...outside];
    if (terms.length === 0) return value;
    for (const term of terms) this.state(field, value, term);
    const details = outside[0] ? { iri: outside[0].value, ...value.details } : value.details;
    return { ...value, details, entities, meanings: terms.map((term) => term.value) };
  }

  private state(field: string, { text, details }: Value, term: NamedNode): void {
    const { graph } = this.interpreter;
    const match = graph.own(`${graph.scope}match-${digestOf([field, text, term.value].join('\0'))}`);
    graph.add(graph.root, REFERENCES, term);
    graph.add(graph.root, 'P140i_was_attributed_by', graph.typed(match, 'E13_Attribute_Assignment'));
    graph.add(match, 'P141_assigned', term);
    if (text) graph.add(match, RDFS_LABEL, textOf(text, details.lang));
    this.interpreter.follow(FIELD, plainValue(field), { node: () => match });
  }
}
