import { escapeAttribute, escapeText } from '#libs/xml';
import type { XmlNode } from './node.js';

/**
 * An element as a document of its own. It comes out the same however its file was indented, encoded or quoted, and
 * whatever stood around it, so that only a change of content counts as one.
 */
export function xmlOf(node: XmlNode): string {
  const content = contentOf(node);
  const own = openingOf(node, node.attributes);
  const isUsed = (prefix: string): boolean =>
    prefix === '' ? node.all('**').some((each) => each.prefix === '') : `${own}${content}`.includes(`${prefix}:`);
  const inherited = [...node.declarations]
    .filter(([prefix, namespace]) => prefix !== 'xml' && namespace !== '' && isUsed(prefix))
    .map(([prefix, namespace]) => [prefix ? `xmlns:${prefix}` : 'xmlns', namespace] as const);
  return closed(node, openingOf(node, { ...Object.fromEntries(inherited), ...node.attributes }), content);
}

function contentOf({ content }: XmlNode): string {
  const isMixed = content.some((part) => typeof part === 'string' && part.trim() !== '');
  return content
    .map((part) => {
      if (typeof part !== 'string') return closed(part, openingOf(part, part.attributes), contentOf(part));
      return isMixed || !part.includes('\n') ? escapeText(part) : '';
    })
    .join('');
}

function openingOf({ qualifiedName }: XmlNode, attributes: XmlNode['attributes']): string {
  const names = Object.keys(attributes).sort();
  return `<${qualifiedName}${names.map((name) => ` ${name}="${escapeAttribute(attributes[name] ?? '')}"`).join('')}`;
}

function closed({ qualifiedName }: XmlNode, opening: string, content: string): string {
  return content === '' ? `${opening}/>` : `${opening}>${content}</${qualifiedName}>`;
}
