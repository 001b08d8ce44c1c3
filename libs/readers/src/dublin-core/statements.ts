import { isWebAddress, select } from '../rules/index.js';
import type { XmlNode } from '../xml/node.js';
import { DC_TERMS, DSPACE_TERMS, EUROPEANA_TERMS, type Term } from './terms.js';

/** One thing that a record says, however it was spelt. It has a value, a reference or both. */
export interface Statement {
  readonly term: Term;
  readonly value?: string;
  /** An `rdf:resource` or the like, as written. */
  readonly reference?: string;
  readonly lang?: string;
  readonly role?: string;
  readonly qualifier?: string;
  readonly earliest?: string;
  readonly latest?: string;
}

const DC_NAMESPACE = /purl\.org\/(dc\/(elements|terms|qualifiers)|metadata\/dublin_core)|dublincore\.org\//i;
const DC_PREFIX = /^(dc|dcterms?|dct|dcq)$/i;
const EUROPEANA = /europeana\.eu\/schemas\/|^(europeana|ese|edm)$/i;
const LABEL = 'value|prefLabel|label|name|title';

const isInDublinCore = (namespace: string, prefix: string): boolean =>
  DC_PREFIX.test(prefix) || DC_NAMESPACE.test(namespace);

export function isDublinCoreElement({ name, namespace, prefix }: XmlNode): boolean {
  return isInDublinCore(namespace, prefix) && isTermName(name);
}

/** Some write a refinement after a dot, as in `date.issued`. */
export const isTermName = (name: string): boolean => DC_TERMS.has(name.toLowerCase().replace(/\..*/, ''));

export const isDspaceField = (node: XmlNode): boolean =>
  (node.name === 'dcvalue' || node.name === 'field') && node.attribute('element') !== undefined;

export function statementsOf(container: XmlNode): Statement[] {
  const { children } = container;
  const isMarked = children.some(isDublinCoreElement);
  const ofChildren = children.flatMap((child) => {
    const meaning = meaningOf(child, isMarked);
    return meaning ? valuesOf(child).map((value) => ({ ...meaning, ...value })) : [];
  });
  return [...ofAttributes(container), ...ofChildren].filter(({ value, reference }) => value || reference);
}

type Meaning = Pick<Statement, 'term' | 'role' | 'qualifier'>;

/** @param isMarked whether the record marks its Dublin Core elements, so that the others are known to be none */
function meaningOf(node: XmlNode, isMarked: boolean): Meaning | undefined {
  if (isDspaceField(node)) {
    const schema = select(node, ['@mdschema', '../@schema']) ?? 'dc';
    return DC_PREFIX.test(schema) ? refined(node.attribute('element'), node.attribute('qualifier')) : undefined;
  }
  const { name, namespace, prefix } = node;
  if (namespace.includes('rdf-syntax')) return undefined;
  const isBare = prefix === '' || (prefix === node.parent?.prefix && node.parent.name === 'dc');
  const isEuropeana = EUROPEANA.test(namespace || prefix) && (isMarked || !isBare || namespace.includes('/edm'));
  const isDublinCore = isInDublinCore(namespace, prefix) || (isBare && (!isMarked || name === 'title'));
  const [element, refinement = select(node, ['@qualifier', '@refinement'])] = name.split('.');
  const meaning = isDublinCore && !isEuropeana ? refined(element, refinement) : undefined;
  if (!meaning) {
    const term = isEuropeana || isBare ? EUROPEANA_TERMS.get(name.toLowerCase()) : undefined;
    return term && { term };
  }
  const scheme = select(node, ['@type', '@scheme'])?.replace(/^\w+:(?!\/)/, '');
  return { ...meaning, role: meaning.role ?? node.attribute('role'), qualifier: meaning.qualifier ?? scheme };
}

function refined(element = '', qualifier = ''): Meaning | undefined {
  const [broad, narrow] = [element.toLowerCase(), qualifier.toLowerCase()];
  const term = DC_TERMS.get(broad);
  if (!term || narrow === '' || narrow === 'none') return term && { term };
  const refinement = DC_TERMS.get(narrow);
  const isElement = refinement?.name === refinement?.field;
  const exact = DSPACE_TERMS.get(`${broad}.${narrow}`) ?? (isElement ? undefined : refinement);
  if (exact) return { term: exact };
  return broad === 'contributor' || broad === 'creator' ? { term, role: qualifier } : { term, qualifier };
}

/** RDF may put a list, or a resource with a label, in the place of the text. */
function valuesOf(node: XmlNode): Omit<Statement, keyof Meaning>[] {
  const items = node.all('Bag|Seq|Alt/li');
  if (items.length > 0) return items.flatMap(valuesOf);
  const hasOwnText = node.content.some((part) => typeof part === 'string' && part.trim() !== '');
  const holder = node.attribute('parseType') === 'Resource' ? node : node.children[0];
  const isResource = !hasOwnText && holder !== undefined && (holder === node || /^[A-Z]/.test(holder.name));
  const label = isResource ? (holder.first(LABEL) ?? (holder.children.length > 0 ? undefined : holder)) : node;
  const authority = select(node, ['@valueURI', '@authority']);
  const reference =
    select(node, ['@resource', '@nodeID']) ??
    (isResource ? select(holder, ['@about', '@nodeID']) : undefined) ??
    (authority && isWebAddress(authority) ? authority : undefined);
  const lang = select(node, ['@lang', '@language']);
  return [{ value: label?.text || undefined, reference, lang: label?.attribute('lang') ?? lang ?? label?.lang }];
}

function ofAttributes({ attributes, declarations, lang }: XmlNode): Statement[] {
  return Object.entries(attributes).flatMap(([written, value]) => {
    const [prefix = '', name = ''] = written.split(':');
    const term = isInDublinCore(declarations.get(prefix) ?? '', prefix) && DC_TERMS.get(name.toLowerCase());
    return term ? [{ term, value: value.trim(), lang }] : [];
  });
}
