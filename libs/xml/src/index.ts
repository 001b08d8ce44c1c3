export interface XmlElement {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly content: string | readonly XmlElement[];
}

type Content = string | readonly (XmlElement | undefined | false)[];

/** Names are the caller's to get right. Text and attribute values may be anyone's, and are escaped when written. */
export function element(name: string, content: Content, attributes: XmlElement['attributes'] = {}): XmlElement {
  return { name, attributes, content: typeof content === 'string' ? content : content.filter((child) => !!child) };
}

const NAME_START = String.raw`A-Za-z_\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u02FF\u0370-\u037D\u037F-\u1FFF\u3001-\uD7FF`;
const ENDS_IN_NAME = new RegExp(String.raw`^([!-~]*[:/#])([${NAME_START}][${NAME_START}\d.-]*)$`);

/** Splits an IRI into a namespace and the name of an element, if it can be. A namespace must be ASCII. */
export function splitAtName(iri: string): { namespace: string; name: string } | undefined {
  const [, namespace, name] = ENDS_IN_NAME.exec(iri) ?? [];
  return namespace && name ? { namespace, name } : undefined;
}

const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

export function xmlDocument(root: XmlElement): string {
  return DECLARATION + write(root, '');
}

/** A document of any size, as the root's children come. */
export async function* xmlStream(
  root: Omit<XmlElement, 'content'>,
  children: AsyncIterable<readonly XmlElement[]>,
): AsyncGenerator<string> {
  yield `${DECLARATION}${openingOf(root)}>\n`;
  for await (const some of children) yield some.map((child) => write(child, '  ')).join('');
  yield `</${root.name}>\n`;
}

function openingOf({ name, attributes }: Omit<XmlElement, 'content'>): string {
  const written = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? '' : ` ${key}="${escapeAttribute(value)}"`,
  );
  return `<${name}${written.join('')}`;
}

function write(element: XmlElement, indent: string): string {
  const { name, content } = element;
  const opening = indent + openingOf(element);
  if (content.length === 0) return `${opening}/>\n`;
  if (typeof content === 'string') return `${opening}>${escapeText(content)}</${name}>\n`;
  return `${opening}>\n${content.map((child) => write(child, `${indent}  `)).join('')}${indent}</${name}>\n`;
}

const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

export const escapeText = (text: string): string => escape(text, /[&<>\r]/g);
export const escapeAttribute = (text: string): string => escape(text, /[&<>"\t\n\r]/g);

/** A parser would fold a raw carriage return, and any raw white space in an attribute, so those are escaped too. */
function escape(text: string, special: RegExp): string {
  return text.replace(special, (character) => ENTITIES[character] ?? `&#${character.charCodeAt(0)};`);
}
