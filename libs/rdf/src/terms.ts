import { DataFactory, type Literal, type NamedNode } from 'n3';

export const PREFIXES = {
  crm: 'http://www.cidoc-crm.org/cidoc-crm/',
  dc: 'http://purl.org/dc/elements/1.1/',
  dcat: 'http://www.w3.org/ns/dcat#',
  dcterms: 'http://purl.org/dc/terms/',
  edm: 'http://www.europeana.eu/schemas/edm/',
  foaf: 'http://xmlns.com/foaf/0.1/',
  lrmoo: 'http://iflastandards.info/ns/lrm/lrmoo/',
  ore: 'http://www.openarchives.org/ore/terms/',
  owl: 'http://www.w3.org/2002/07/owl#',
  prov: 'http://www.w3.org/ns/prov#',
  rdf: 'http://www.w3.org/1999/02/22-rdf-syntax-ns#',
  rdfs: 'http://www.w3.org/2000/01/rdf-schema#',
  schema: 'https://schema.org/',
  skos: 'http://www.w3.org/2004/02/skos/core#',
  xsd: 'http://www.w3.org/2001/XMLSchema#',
} as const;

export const node = (iri: string): NamedNode => DataFactory.namedNode(iri);
/** A term of CIDOC CRM or, if it is numbered with F or R, of LRMoo. */
export const crmTerm = (name: string): NamedNode => node((/^[FR]\d/.test(name) ? PREFIXES.lrmoo : PREFIXES.crm) + name);
export const xsd = (name: string): NamedNode => node(PREFIXES.xsd + name);
export const RDF_TYPE = node(`${PREFIXES.rdf}type`);
export const RDFS_LABEL = node(`${PREFIXES.rdfs}label`);

const PARTS = /^([A-Za-z][A-Za-z0-9+.-]*):(?:\/\/([^/?#]*))?([^#]*)(?:#(.*))?$/s;
const AUTHORITY = /^(?:[^@[\]]*@)?(?:\[::1\]|[^@:[\]]*)(?::\d*)?$/;
const FORBIDDEN =
  /[\p{Cc}\p{Co}\p{Z}\p{Noncharacter_Code_Point}\uFFF0-\uFFFD\u{E0000}-\u{E0FFF}<>"{}|^`\\#]|%(?![0-9A-Fa-f]{2})/gu;

/** Makes what someone wrote as a link into an IRI that a strict parser takes, or gives nothing if it is no link. */
export function iriOf(text: unknown): NamedNode | undefined {
  const [, scheme, authority, path = '', fragment] = (typeof text === 'string' && PARTS.exec(text.trim())) || [];
  const isProse = authority === undefined && /^\s/.test(path);
  if (scheme === undefined || isProse || !AUTHORITY.test(authority ?? '')) return undefined;
  if (Object.hasOwn(PREFIXES, scheme))
    return iriOf(
      PREFIXES[scheme as keyof typeof PREFIXES] +
        String(text)
          .trim()
          .slice(scheme.length + 1),
    );

  const escape = (part: string): string => part.replace(FORBIDDEN, encodeURIComponent);
  const escapeAll = (part: string): string => escape(part).replace(/[[\]]/g, encodeURIComponent);
  const host = authority === undefined ? '' : `//${escape(authority)}`;
  return node(`${scheme}:${host}${escapeAll(path)}${fragment === undefined ? '' : `#${escapeAll(fragment)}`}`);
}

/** A tag that is not well formed is left off, for it would spoil the whole document. */
export function textOf(text: string, language?: unknown): Literal {
  return DataFactory.literal(text, typeof language === 'string' && isLanguageTag(language) ? language : undefined);
}

function isLanguageTag(tag: string): boolean {
  try {
    return Intl.getCanonicalLocales(tag).length === 1;
  } catch (error) {
    if (error instanceof RangeError) return false;
    throw error;
  }
}
