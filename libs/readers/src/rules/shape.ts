import type { JsonObject } from '#libs/vault';
import { compact, type Loose } from '../compact.js';
import type { XmlNode } from '../xml/node.js';
import { find, type Finder, select, type Selector } from './selector.js';

type Property = Selector | ((node: XmlNode) => Loose);

/** The properties of a kept record, or of an object within it, and where each is found. */
export type Shape = Readonly<Record<string, Property>>;

export function shaped(node: XmlNode, shape: Shape): JsonObject {
  const valueOf = (property: Property): Loose =>
    typeof property === 'function' ? property(node) : select(node, property);
  return compact(Object.fromEntries(Object.entries(shape).map(([name, property]) => [name, valueOf(property)])));
}

/** A list with an object for each element found. */
export function objectsAt(at: Finder, shape: Shape): (node: XmlNode) => JsonObject[] {
  return (node) => find(node, at).map((each) => shaped(each, shape));
}

/** A list with a text for each element found, none of them twice. */
export function textsAt(at: Finder, value: Selector = '.'): (node: XmlNode) => string[] {
  return (node) => [...new Set(find(node, at).flatMap((each) => select(each, value) ?? []))];
}
