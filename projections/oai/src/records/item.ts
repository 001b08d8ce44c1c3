import { textOf } from '#libs/rdf';
import { element, type XmlElement } from '#libs/xml';
import type { Copies } from './copies.js';
import type { Reference } from './references.js';
import type { Statement } from './statements.js';

/** A public object, as a metadata format is handed it. */
export interface Item {
  readonly baseUrl: string;
  readonly iri: string;
  readonly localId: string;
  /** Where the vault itself shows it. */
  readonly page: string;
  readonly statements: readonly Statement[];
  readonly references: readonly Reference[];
  /** The IRIs of those that are public. */
  readonly wholes: readonly string[];
  readonly copies?: Copies;
  readonly institutionName: string;
  readonly vaultName: string;
}

export interface MetadataFormat {
  readonly schema: string;
  readonly namespace: string;
  render(item: Item): XmlElement;
}

export const XSI = 'http://www.w3.org/2001/XMLSchema-instance';

/** A language tag that is not well formed is left off. */
export function literal(name: string, { value, lang }: Pick<Statement, 'value' | 'lang'>): XmlElement {
  return element(name, value, { 'xml:lang': textOf(value, lang).language ? lang : undefined });
}

export function withoutRepeats(elements: readonly XmlElement[]): XmlElement[] {
  return [...new Map(elements.map((each) => [JSON.stringify(each), each])).values()];
}
