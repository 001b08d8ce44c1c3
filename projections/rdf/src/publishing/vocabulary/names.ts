import { vocabulariesIriOf } from '../iris.js';

/** A property that takes both text and links has a sub-property for each, and one that takes links has an inverse. */
export const VARIANTS = ['literal', 'link', 'inverse'] as const;
export type Variant = (typeof VARIANTS)[number];

/**
 * Makes any text into an ASCII name that RDF/XML can write, and no two texts into the same. It holds no dot and no
 * slash, so those can join names.
 */
export function localNameOf(text: string): string {
  const inHex = (character: string): string =>
    Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '-$&');
  return (/^[A-Za-z]/.test(text) ? '' : '_') + text.replace(/\W/gu, inHex);
}

/** The IRIs of one format's terms. Each depends on the names of the format and the properties alone, so none can change. */
export class TermNames {
  readonly vocabulary: string;
  readonly namespace: string;
  readonly schema: string;

  constructor(
    private readonly baseUrl: string,
    readonly format: string,
  ) {
    this.vocabulary = `${vocabulariesIriOf(baseUrl)}/${format}`;
    this.namespace = `${baseUrl}/id/property/${format}/`;
    this.schema = `${baseUrl}/v1/formats/${format}`;
  }

  class(path: readonly string[]): string {
    return `${this.baseUrl}/id/class/${this.dotted(path)}`;
  }

  property(path: readonly string[], variant?: Variant): string {
    const names = path.map(localNameOf);
    return this.namespace + (variant ? names.toSpliced(-1, 0, `as.${variant}`) : names).join('/');
  }

  scheme(path: readonly string[]): string {
    return `${this.baseUrl}/id/scheme/${this.dotted(path)}`;
  }

  concept(path: readonly string[], value: string): string {
    return `${this.scheme(path)}/${localNameOf(value)}`;
  }

  private dotted(path: readonly string[]): string {
    return [this.format, ...path.map(localNameOf)].join('.');
  }
}

/** No format can take this name, for it begins as the built-in ones do. */
export const LINKS_VOCABULARY = 'hv-links';

export const linkTermIriOf = (baseUrl: string, type: string): string =>
  new TermNames(baseUrl, LINKS_VOCABULARY).property([type]);

/** The format whose vocabulary would hold an IRI. */
export function formatNamedIn(iri: string, baseUrl: string): string | undefined {
  return /^\/id\/(?:vocabulary|class|property|scheme)\/([\w-]+)/.exec(iri.slice(baseUrl.length))?.[1];
}
