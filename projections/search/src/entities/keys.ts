import { iriOfIdentifier, whyNoIdentifier } from '#libs/vault';
import { fold } from '#libs/words';

/**
 * Equal for the ways in which one IRI is usually written: by http or https, with or without www and a last slash, and
 * in a well-known authority file as the address of the record's page.
 */
export function iriKeyOf(iri: string): string {
  const identifier = { scheme: /\b(\w{1,20})\.org\//.exec(iri)?.[1] ?? 'uri', value: iri };
  const usual = whyNoIdentifier(identifier) ? undefined : iriOfIdentifier(identifier);
  return (usual ?? iri.trim()).replace(/^https?:\/\/(?:www\.)?/i, '//').replace(/\/$/, '');
}

/** An ISNI or an ORCID iD is written in groups or in one piece. */
export const codeKeyOf = (code: string): string => fold(code).replace(/\s|(?<=(?<!\d)\d{4})-(?=\d{3}[\dx](?!\d))/g, '');

/** The ID in the IRI of one of this vault's entities. */
export function entityIdInIri(iri: string, baseUrl: string): string | undefined {
  const [, base, id] = /^(.*)\/id\/entity\/([0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})$/s.exec(iriKeyOf(iri)) ?? [];
  return base === iriKeyOf(baseUrl) ? id : undefined;
}
