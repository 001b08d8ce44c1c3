import { otherThingIn, typesOf } from '../dublin-core/rdf-types.js';
import { statementsOf } from '../dublin-core/statements.js';
import { select } from '../rules/index.js';
import type { XmlNode } from '../xml/node.js';

/** A `described` resource is of no class of EDM's, but has Dublin Core of its own. */
export type Kind = 'cho' | 'described' | 'proxy' | 'aggregation' | 'webResource' | 'context';

export interface Resource {
  readonly node: XmlNode;
  readonly kind: Kind;
  /** As `keyOf` gives it. */
  readonly key?: string;
  /** The key of the object that a proxy or an aggregation is for. */
  readonly objectKey?: string;
  /** The keys of what it refers to. */
  readonly links: readonly string[];
  /** Those of the links that lead to digital copies. */
  readonly views: readonly string[];
}

const KINDS: readonly [RegExp, Kind][] = [
  [/^ProvidedCHO$/i, 'cho'],
  [/^Proxy$/, 'proxy'],
  [/^(Europeana)?Aggregation$/, 'aggregation'],
  [/^WebResource$/, 'webResource'],
  [/^(License|Service|Event|QualityAnnotation)$/, 'context'],
];

export function idOf(node: XmlNode): string | undefined {
  return node.attribute('about') ?? node.attribute('ID')?.replace(/^/, '#');
}

/** The same for each spelling of one identifier: relative or resolved, and with or without a leading `#`. */
export function keyOf(id: string, at: XmlNode): string {
  const base = at.closest(({ attributes }) => 'xml:base' in attributes)?.attributes['xml:base'];
  return (base && URL.parse(id, base)?.href) || id.replace(/^#/, '');
}

function targetOf(property: XmlNode): string | undefined {
  const [nested] = property.children;
  const id = select(property, ['@resource', '@nodeID']) ?? (nested && idOf(nested));
  return id && keyOf(id, property);
}

/** The resource that an element describes, and then those that are nested in its properties. */
export function resourcesIn(node: XmlNode, isNested = false): Resource[] {
  const id = idOf(node) ?? node.attribute('nodeID');
  const owner = node.first('proxyFor|aggregatedCHO');
  const resource: Resource = {
    node,
    kind: kindOf(node, owner, isNested),
    key: id && keyOf(id, node),
    objectKey: owner && (targetOf(owner) ?? keyOf(owner.text, owner)),
    links: node.children.flatMap((property) => targetOf(property) ?? []),
    views: node.all('isShownAt|isShownBy|hasView|object').flatMap((property) => targetOf(property) ?? []),
  };
  const nested = node.all('*/*').filter(({ name }) => /^[A-Z]/.test(name));
  return [resource, ...nested.flatMap((each) => resourcesIn(each, true))];
}

function kindOf(node: XmlNode, owner: XmlNode | undefined, isNested: boolean): Kind {
  if (owner) return owner.name === 'proxyFor' ? 'proxy' : 'aggregation';
  const types = typesOf(node);
  const kind = KINDS.find(([names]) => types.some((type) => names.test(type)))?.[1];
  // An object within another's property, as within `isPartOf`, is only mentioned.
  const mayBeObject = !isNested || /^(aggregatedCHO|proxyFor)$/.test(node.parent?.name ?? '');
  if (kind) return kind === 'cho' && !mayBeObject ? 'context' : kind;
  return mayBeObject && !otherThingIn(node) && statementsOf(node).some(({ term }) => term.field)
    ? 'described'
    : 'context';
}
