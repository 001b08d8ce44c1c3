import { XmlDocument } from 'libxml2-wasm';
import type { TestContext } from 'vitest';
import { schemaValidator } from './corpus.js';
import type { Client } from './http.js';

const NAMESPACES = {
  m: 'http://www.loc.gov/METS/',
  o: 'http://www.openarchives.org/OAI/2.0/',
  dc: 'http://purl.org/dc/elements/1.1/',
  dcterms: 'http://purl.org/dc/terms/',
  edm: 'http://www.europeana.eu/schemas/edm/',
  ore: 'http://www.openarchives.org/ore/terms/',
  rdf: 'http://www.w3.org/1999/02/22-rdf-syntax-ns#',
  skos: 'http://www.w3.org/2004/02/skos/core#',
};

export function textsIn(xml: string, path: string) {
  const document = XmlDocument.fromString(xml);
  const texts = document.find(path, NAMESPACES).map(({ content }) => content);
  document.dispose();
  return texts;
}

export async function askOai(client: Client, query: string) {
  const { status, text: xml } = await client.get(`/oai?${query}`);
  if (status !== 200) throw new Error(`${status}: ${xml}`);
  const texts = (path: string) => textsIn(xml, path);
  return {
    xml,
    texts,
    error: texts('//o:error/@code')[0],
    responseDate: texts('//o:responseDate')[0] ?? '',
    token: texts('//o:resumptionToken')[0],
    identifiers: texts('//o:header/o:identifier'),
    deleted: texts('//o:header[@status="deleted"]/o:identifier'),
  };
}

export async function pagesOf(client: Client, verb: string, query: string) {
  const pages = [await askOai(client, `verb=${verb}&${query}`)];
  for (let token; (token = pages.at(-1)?.token);)
    pages.push(await askOai(client, `verb=${verb}&resumptionToken=${token}`));
  return pages;
}

/** From an object's path. */
export const identifierOf = (path: string) => `urn:uuid:${path.split('/').at(-1)}`;

/** Gives a function that throws unless a response with records in this format, or with none, is valid. */
export function oaiValidator(context: Pick<TestContext, 'skip'>, prefix = 'oai_dc') {
  return schemaValidator(context, `oai-pmh-${prefix === 'edm' ? 'edm' : 'all'}.xsd`);
}
