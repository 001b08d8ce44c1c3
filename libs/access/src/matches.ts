import { fieldValuesOf, type Reading } from '#libs/formats';
import { type Core, entityIriOf, type HeritageObject, type Match, type VocabularyTerm } from '#libs/vault';

/** The accepted matches whose texts are public today. A text that comes back has its match again. */
export function publicMatchesOf(
  { proposals }: HeritageObject,
  core: Reading,
  annotations: readonly { readonly id: string; readonly reading: Reading }[],
): Match[] {
  const accepted = [...proposals.values()].filter(({ status }) => status === 'accepted');
  if (accepted.length === 0) return [];
  const readings = [core, ...annotations.map(({ reading }) => reading)];
  const shown = new Set(readings.flatMap(fieldValuesOf).map(({ field, text }) => `${field}\0${text}`));
  return accepted
    .sort((a, b) => a.revision - b.revision)
    .flatMap(({ match }) => (match && shown.has(`${match.field}\0${match.text}`) ? match : []));
}

export const iriOfTerm = (baseUrl: string, { entity, iri }: VocabularyTerm): string | undefined =>
  entity ? entityIriOf(baseUrl, entity) : iri;

/** Each matched value gains the IRI of its first match, unless it came with one. Its text stays. */
export function withMatches(core: Core, matches: readonly Match[], baseUrl: string): Core {
  if (matches.length === 0) return core;
  return Object.fromEntries(
    Object.entries(core).map(([name, values]) => [
      name,
      values.map((value) => {
        const match = matches.find(({ field, text }) => field === name && text === value.value.trim());
        return match && !value.iri ? { ...value, iri: iriOfTerm(baseUrl, match) } : value;
      }),
    ]),
  );
}
