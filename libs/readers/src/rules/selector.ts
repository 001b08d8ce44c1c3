import type { XmlNode } from '../xml/node.js';

/**
 * Finds one text, starting from an element. It is a path such as `name/part`, `name/@type`, `@type`, `../@type` or `.`,
 * a function, or a list of these, of which the first to find something counts.
 */
export type Selector = string | ((node: XmlNode) => string | undefined) | readonly Selector[];

/** Finds elements, by a path as `XmlNode.all` takes it, which may also be `.` or begin with `..`, or by a function. */
export type Finder = string | ((node: XmlNode) => readonly XmlNode[]);

export function fixed(text: string): Selector {
  return () => text;
}

/** Those of the texts that are there, one after another. */
export function joined(separator: string, ...parts: readonly Selector[]): Selector {
  return (node) => parts.flatMap((part) => select(node, part) ?? []).join(separator);
}

export function find(node: XmlNode, finder: Finder): readonly XmlNode[] {
  if (typeof finder !== 'string') return finder(node);
  if (finder === '.' || finder === '') return [node];
  if (!finder.startsWith('..')) return node.all(finder);
  return node.parent ? find(node.parent, finder.slice('../'.length)) : [];
}

/** Never an empty text. */
export function select(node: XmlNode, selector: Selector | undefined): string | undefined {
  if (typeof selector === 'function') return selector(node) || undefined;
  if (typeof selector === 'string') return selectAll(node, selector)[0];
  for (const alternative of selector ?? []) {
    const text = select(node, alternative);
    if (text) return text;
  }
  return undefined;
}

/** All the texts at a path that are not empty. */
export function selectAll(node: XmlNode, path: string): string[] {
  const [steps = '', attribute] = path.split(/\/?@/);
  return find(node, steps).flatMap((each) => (attribute ? each.attribute(attribute) : each.text) || []);
}

/** The first text at these paths that is a web address. A code such as `aat:300033618` only looks like an IRI. */
export function webAddress(...paths: readonly string[]): Selector {
  return (node) => paths.flatMap((path) => selectAll(node, path)).find(isWebAddress);
}

export const isWebAddress = (text: string): boolean => /^https?:\/\/\S+$/i.test(text);
