import type { Quad } from '@rdfjs/types';
import { RdfXmlParser } from 'rdfxml-streaming-parser';
import { messageOf } from '#libs/errors';
import { type Source, UnreadableFile } from '../reader.js';
import { openXml } from '../xml/document.js';
import type { XmlNode } from '../xml/node.js';
import { type Listener, Scanner } from '../xml/scanner.js';
import { type Graph, NO_BASE, RDF } from './graph.js';

/** Early RDF/XML wrote these without a prefix, and the standard still reads them so. */
const BARE_ATTRIBUTES = new Set(['about', 'resource', 'ID', 'parseType', 'type']);

const WRAPPER = {
  name: 'rdf:RDF',
  prefix: 'rdf',
  local: 'RDF',
  uri: RDF,
  attributes: {},
  ns: {},
  isSelfClosing: false,
};

/** Gives a warning about the encoding or the entities, if there is one. */
export async function readRdfXml(source: Source, graph: Graph, chosenEncoding?: string): Promise<string | undefined> {
  const { text, entities, warning } = await openXml(source, chosenEncoding);
  const grammar = new Grammar(graph);
  const scanner = new Scanner(grammar, entities);
  for await (const chunk of text) {
    graph.countCharacters(chunk.length);
    scanner.write(chunk);
  }
  const { current, line } = scanner;
  if (current)
    throw new UnreadableFile(
      `the file is cut short: it ends within <${current.qualifiedName}> of line ${current.line}.`,
      line,
    );
  const [unknown] = entities.unknown;
  return warning ?? (unknown && `the entity ${unknown} is not declared in the file, and stays as written.`);
}

/**
 * The library's grammar of RDF/XML, fed by the scanner that reads all other XML. Its own XML parser takes a file that
 * is cut short for a whole one, keeps only the last piece of a text, and sets no limit to entities.
 */
class Grammar extends RdfXmlParser implements Listener {
  private line = 1;
  private pending = '';

  constructor(private readonly graph: Graph) {
    super({ baseIRI: NO_BASE, validateUri: false, allowDuplicateRdfIds: true });
  }

  override push(quad: Quad): boolean {
    this.graph.add(quad, this.line);
    return true;
  }

  open(tag: XmlNode): void {
    const { qualifiedName: name, prefix, name: local, namespace: uri } = tag;
    if (prefix && !uri) throw faultOf(`the prefix of <${name}> is not declared`, tag.line);
    this.line = tag.line;
    // The library passes over the attributes of the root, which need not be rdf:RDF.
    if (!tag.parent && local !== 'RDF') this.onTag(WRAPPER);
    this.step(() =>
      this.onTag({ name, prefix, local, uri, attributes: attributesOf(tag), ns: {}, isSelfClosing: false }),
    );
  }

  text(text: string): void {
    this.pending += text;
  }

  close(node: XmlNode, isLeftOpen: boolean): void {
    if (isLeftOpen) throw faultOf(`<${node.qualifiedName}> is never closed`, node.line);
    this.step(() => this.onCloseTag());
  }

  private step(take: () => void): void {
    try {
      if (this.pending) this.onText(this.pending);
      this.pending = '';
      take();
    } catch (error) {
      throw error instanceof UnreadableFile ? error : faultOf(messageOf(error).slice(0, 200), this.line);
    }
  }
}

function attributesOf(tag: XmlNode): Record<string, Record<'name' | 'prefix' | 'local' | 'uri' | 'value', string>> {
  const written = Object.entries(tag.attributes).filter(([name]) => !/^xmlns(:|$)/.test(name));
  return Object.fromEntries(
    written.map(([name, value]) => {
      const [, prefix = '', local = name] = /^(.*?):(.*)$/.exec(name) ?? [];
      const uri = prefix ? tag.declarations.get(prefix) : BARE_ATTRIBUTES.has(local) ? RDF : '';
      if (uri === undefined) throw faultOf(`the prefix of the attribute ${name} is not declared`, tag.line);
      return [name, { name, prefix, local, uri, value }];
    }),
  );
}

function faultOf(reason: string, line: number): UnreadableFile {
  return new UnreadableFile(`this is not valid RDF/XML: ${reason.replace(/\.?$/, '.')}`, line);
}
