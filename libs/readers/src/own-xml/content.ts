import type { Json, JsonObject } from '#libs/vault';
import type { XmlNode } from '../xml/node.js';

export const localNameOf = (written: string): string => written.slice(written.indexOf(':') + 1);

/** By their names as written, and without the declarations of namespaces. */
export function attributesOf({ attributes }: XmlNode): [string, string][] {
  return Object.entries(attributes).filter(([name]) => name !== 'xmlns' && !name.startsWith('xmlns:'));
}

export const collapsed = (text: string): string => text.replace(/[ \t\n\r]+/g, ' ').trim();

const ownTextsOf = ({ content }: XmlNode): string[] => content.filter((part) => typeof part === 'string');

export const hasOwnText = (node: XmlNode): boolean => ownTextsOf(node).some((text) => text.trim() !== '');

/** Where an element holds only elements, a space parts their texts, whether or not the file is indented. */
export function textWithin(node: XmlNode): string {
  return hasOwnText(node) ? node.text : node.children.map(textWithin).filter(Boolean).join(' ');
}

/** Children by name, a repeated one as a list, `@attribute`, and `#text`. What is empty is left out. */
export function objectOf(record: XmlNode): JsonObject {
  return Object.fromEntries(membersOf(record, false));
}

/** The `#text` of prose with markup is all of the prose, so that of the markup within need only be its own. */
function membersOf(node: XmlNode, isInProse: boolean): [string, Json][] {
  const hasText = hasOwnText(node);
  const children = new Map<string, Json[]>();
  for (const child of node.children) {
    const members = membersOf(child, isInProse || hasText);
    const [first] = members;
    if (!first) continue;
    const values = children.get(child.name) ?? [];
    values.push(members.length === 1 && first[0] === '#text' ? first[1] : Object.fromEntries(members));
    children.set(child.name, values);
  }
  const text = hasText ? unindented(isInProse ? ownTextsOf(node).join(' ') : node.rawText) : '';
  return [
    ...attributesOf(node).map(([name, value]): [string, Json] => [`@${name}`, value.trim()]),
    ...[...children].map(([name, values]): [string, Json] => [name, values.length > 1 ? values : (values[0] ?? '')]),
    ['#text', text] as [string, Json],
  ].filter(([, value]) => value !== '');
}

function unindented(text: string): string {
  return text
    .trim()
    .split('\n')
    .map((line) => line.trim())
    .join('\n');
}
