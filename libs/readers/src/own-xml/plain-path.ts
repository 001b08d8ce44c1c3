import type { Found } from '../mapping/apply.js';
import type { XmlNode } from '../xml/node.js';
import { attributesOf, localNameOf, textWithin } from './content.js';

const NAME = String.raw`[\p{L}_][\p{L}\p{N}_.-]*`;
const ELEMENT = new RegExp(
  String.raw`(${NAME})(?:\[(?:([1-9]\d*)|@(${NAME}) ?= ?(?:'([^']*)'|"([^"]*)"))\])?(?:/(?=.)|$)`,
  'uy',
);
const ATTRIBUTE = new RegExp(`^@(${NAME})$`, 'u');

export const isPlainName = (name: string): boolean => ATTRIBUTE.test(`@${name}`);

function valuesOf(node: XmlNode, attribute: string): string[] {
  return attributesOf(node).flatMap(([name, value]) => (localNameOf(name) === attribute ? [value] : []));
}

/**
 * Most selectors are paths such as `makers/maker[1]/name` or `title[@type='main']/@lang`. This follows them in one pass
 * over what they name, without an XPath engine. Nothing for any other expression.
 */
export function plainPathOf(path: string): ((record: XmlNode) => Found[]) | undefined {
  const steps: ((node: XmlNode) => XmlNode[])[] = [];
  let at = 0;
  for (; ; at = ELEMENT.lastIndex) {
    ELEMENT.lastIndex = at;
    const [, name, position, attribute, single, double] = ELEMENT.exec(path) ?? [];
    if (name === undefined) break;
    steps.push(({ content }) => {
      const named = content.filter((part): part is XmlNode => typeof part !== 'string' && part.name === name);
      if (position) return named.slice(Number(position) - 1, Number(position));
      return attribute ? named.filter((node) => valuesOf(node, attribute).includes(single ?? double ?? '')) : named;
    });
  }
  const attribute = ATTRIBUTE.exec(path.slice(at))?.[1];
  if (attribute === undefined && (at === 0 || at < path.length)) return undefined;

  return (record) =>
    steps
      .reduce((nodes, step) => nodes.flatMap(step), [record])
      .flatMap((node): Found[] =>
        attribute ? valuesOf(node, attribute).map((text) => ({ text })) : [{ text: textWithin(node), lang: node.lang }],
      );
}
