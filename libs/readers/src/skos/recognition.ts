import { firstBytes, gistOf } from '../content.js';
import { otherThingIn } from '../dublin-core/rdf-types.js';
import { MIB } from '../limits.js';
import { type ReadOptions, type Source, UnreadableFile } from '../reader.js';
import { openXml } from '../xml/document.js';
import type { XmlNode } from '../xml/node.js';
import { type Listener, Scanner } from '../xml/scanner.js';
import { DC, DCTERMS, LARGEST_GRAPH, RDF, SKOS, SKOS_XL } from './graph.js';

const IRI = String.raw`<(?:[a-z][\w+.-]*://|urn:\w+:|#)[^\s<>"]*>`;
const TURTLE = new RegExp(String.raw`^(?:@?prefix\s+[^\s:]*:\s*<|@?base\s*<|(?:${IRI}|_:\S+)\s*(?:${IRI}|a\s))`, 'i');

export function beginsAsTurtle(head: Buffer): boolean {
  const lines = gistOf(head).split(/[\r\n]+/);
  const first = lines.findIndex((line) => !/^\s*(#|$)/.test(line));
  return (
    first >= 0 &&
    TURTLE.test(
      lines
        .slice(first, first + 5)
        .join('\n')
        .trimStart(),
    )
  );
}

/** A licence in comments may come before the first statement. */
export async function isTurtle(source: Source): Promise<boolean> {
  const head = await firstBytes(source);
  return beginsAsTurtle(gistOf(head).startsWith('#') ? await firstBytes(source, MIB / 4) : head);
}

/**
 * Whether a file is a vocabulary. Records in EDM and Dublin Core carry the concepts that they use, so RDF/XML is one
 * only if it describes concepts and no object.
 */
export async function isSkos(
  source: Source,
  { format, mapping, idColumn, map, encoding }: ReadOptions,
): Promise<boolean> {
  if (format !== undefined) return false;
  if (await isTurtle(source)) return true;
  const gist = gistOf(await firstBytes(source));
  if (mapping ?? idColumn ?? map ?? !gist.startsWith('<')) return false;
  // Most XML shows its root at once, and is spared another reading.
  const root = /<([^\s!?/>]+)/.exec(gist.replace(/<!--.*?(-->|$)|<!DOCTYPE[^[>]*\[.*?(\]\s*>|$)/gs, ''))?.[1];
  if (root && !/(^|:)(RDF|Concept|ConceptScheme)$/.test(root)) return false;

  const signs = new Signs();
  try {
    const { text, entities } = await openXml(source, encoding);
    const scanner = new Scanner(signs, entities);
    for await (const chunk of text) {
      scanner.write(chunk);
      if (signs.isOtherKind || scanner.offset > (signs.hasConcepts ? LARGEST_GRAPH.characters : MIB)) break;
    }
  } catch (error) {
    // Whichever reader is chosen meets the same fault, and tells of it.
    if (!(error instanceof UnreadableFile)) throw error;
  }
  return signs.isVocabulary;
}

const EDM_CLASS = /^(ProvidedCHO|Proxy|(Europeana)?Aggregation)$/;
const DATASET_CLASS = /^(Dataset|Distribution|Vocabulary|License|LicenseDocument)$/;
const isOfSkos = (iri: string): boolean => iri.startsWith(SKOS) || iri.startsWith(SKOS_XL);

/** Gathers what tells a vocabulary from records, one resource at a time. */
class Signs implements Listener {
  isOtherKind = false;
  hasConcepts = false;
  /** The resources that are described as an object would be, and those that belong to the vocabulary. */
  private readonly catalogued = new Set<string>();
  private readonly belonging = new Set<string>();
  private depth = 0;

  get isVocabulary(): boolean {
    return this.hasConcepts && !this.isOtherKind && [...this.catalogued].every((id) => this.belonging.has(id));
  }

  open(tag: XmlNode): void {
    const { name, namespace, parent } = tag;
    if (!parent && `${namespace}${name}` !== `${RDF}RDF` && namespace !== SKOS) this.isOtherKind = true;
    const type = name === 'type' ? (tag.attribute('resource') ?? '') : `${namespace}${name}`;
    if (EDM_CLASS.test(name) || EDM_CLASS.test(type.replace(/^.*[/#]/, ''))) this.isOtherKind = true;
    if ([`${SKOS}Concept`, `${SKOS}inScheme`, `${SKOS}broader`].includes(type)) this.hasConcepts = true;
    if (++this.depth === 3) parent?.content.push(tag);
  }

  text(): void {}

  close(node: XmlNode): void {
    if (this.depth-- !== 2 || node.parent?.name !== 'RDF') return;
    const id = node.attribute('about') ?? node.attribute('nodeID') ?? `line ${node.line}`;
    const { children } = node;
    const types = [node.namespace + node.name, ...node.all('type').flatMap((type) => type.attribute('resource') ?? [])];
    const isPart = types.some((type) => isOfSkos(type) || DATASET_CLASS.test(type.replace(/^.*[/#]/, '')));
    if (isPart || otherThingIn(node) || node.first('hasTopConcept|inScheme')) {
      const cited = children.flatMap((child) => child.attribute('resource') ?? child.attribute('nodeID') ?? []);
      for (const each of [id, ...cited]) this.belonging.add(each);
    } else if (children.some(isCataloguing)) this.catalogued.add(id);
  }
}

function isCataloguing({ name, namespace, prefix }: XmlNode): boolean {
  const isDublinCore = namespace === DC || namespace === DCTERMS || prefix === 'dc';
  return isDublinCore && ['title', 'identifier', 'subject'].includes(name);
}
