import type { Quad, Term } from '@rdfjs/types';
import { MIB } from '../limits.js';
import { UnreadableFile } from '../reader.js';

export const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
export const RDFS = 'http://www.w3.org/2000/01/rdf-schema#';
export const OWL = 'http://www.w3.org/2002/07/owl#';
export const SKOS = 'http://www.w3.org/2004/02/skos/core#';
export const SKOS_XL = 'http://www.w3.org/2008/05/skos-xl#';
export const DC = 'http://purl.org/dc/elements/1.1/';
export const DCTERMS = 'http://purl.org/dc/terms/';

/** For a file that states none. It is taken off again, so a relative IRI stays as it was written. */
export const NO_BASE = 'no-base://file/';

/** A concept may be described anywhere in its file, so the whole graph is held. docs/vocabularies.md states these. */
export const LARGEST_GRAPH = { statements: 1_000_000, characters: 256 * MIB };

export interface Value {
  /** A literal's text, an IRI, or `_:` and the label of a blank node. */
  readonly text: string;
  readonly isLiteral: boolean;
  readonly lang?: string;
}

export interface Resource {
  readonly id: string;
  /** Where it is first described. */
  readonly line: number;
  readonly properties: Map<string, Value[]>;
}

export const isBlank = (id: string): boolean => id.startsWith('_:');

export function valuesOf(resource: Resource | undefined, ...properties: readonly string[]): Value[] {
  return properties.flatMap((property) => resource?.properties.get(property) ?? []);
}

/** The resources that these properties lead to. */
export function idsOf(resource: Resource | undefined, ...properties: readonly string[]): string[] {
  return valuesOf(resource, ...properties).flatMap(({ text, isLiteral }) => (isLiteral ? [] : text));
}

export class Graph {
  /** In the file's order. */
  readonly resources = new Map<string, Resource>();
  private readonly size = { statements: 0, characters: 0 };

  constructor(private readonly largest = LARGEST_GRAPH) {}

  /** Tells it that so many more characters of the file have been read. */
  countCharacters(count: number): void {
    if ((this.size.characters += count) > this.largest.characters)
      throw tooLarge(`${this.largest.characters / MIB} MiB`);
  }

  add({ subject, predicate, object }: Quad, line: number): void {
    if (++this.size.statements > this.largest.statements)
      throw tooLarge(`${this.largest.statements.toLocaleString('en')} statements`);
    if (subject.termType === 'Quad' || object.termType === 'Quad') return;
    const { text: id } = valueOf(subject);
    const resource = this.resources.get(id) ?? { id, line, properties: new Map<string, Value[]>() };
    this.resources.set(id, resource);
    const values = resource.properties.get(predicate.value);
    if (values) values.push(valueOf(object));
    else resource.properties.set(predicate.value, [valueOf(object)]);
  }
}

function valueOf(term: Term): Value {
  if (term.termType === 'Literal') return { text: term.value, isLiteral: true, lang: term.language || undefined };
  if (term.termType === 'BlankNode') return { text: `_:${term.value}`, isLiteral: false };
  return { text: term.value.startsWith(NO_BASE) ? term.value.slice(NO_BASE.length) : term.value, isLiteral: false };
}

function tooLarge(limit: string): UnreadableFile {
  const advice = 'Split it, and import the parts as one folder or zip archive.';
  return new UnreadableFile(`a SKOS file is held in memory, and this one has more than ${limit}. ${advice}`);
}
