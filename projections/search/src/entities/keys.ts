import { fold } from '#libs/words';

/** Equal for the ways in which one IRI is usually written: by http or https, with or without www and a last slash. */
export const iriKeyOf = (iri: string): string =>
  iri
    .trim()
    .replace(/^https?:\/\/(?:www\.)?/i, '//')
    .replace(/\/$/, '');

/** An ISNI is written with spaces or without. */
export const codeKeyOf = (code: string): string => fold(code).replace(/\s/g, '');

/** The ID in the IRI of one of this vault's entities. */
export function entityIdInIri(iri: string, baseUrl: string): string | undefined {
  const [, base, id] = /^(.*)\/id\/entity\/([0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})$/is.exec(iriKeyOf(iri)) ?? [];
  return base === iriKeyOf(baseUrl) ? id?.toLowerCase() : undefined;
}
