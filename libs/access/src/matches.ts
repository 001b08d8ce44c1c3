import { fieldValuesOf, type Reading } from '#libs/formats';
import {
  type Core,
  type CoreValue,
  entityIriOf,
  hashDiffOf,
  type HeritageObject,
  isCoreField,
  type Match,
  type Proposal,
  type VocabularyTerm,
} from '#libs/vault';

export interface AcceptedMatch {
  readonly proposal: string;
  readonly match: Match;
}

type Proposed = Pick<HeritageObject, 'proposals'>;
type Readings = readonly { readonly reading: Reading }[];

const isAcceptedMatch = ({ status, match }: Proposal): boolean => status === 'accepted' && !!match;

export const hasAcceptedMatches = ({ proposals }: Proposed): boolean => proposals.some(isAcceptedMatch);

export function publicMatchesOf(object: Proposed, core: Reading, annotations: Readings): Match[] {
  return acceptedMatchesOf(object, core, annotations).map(({ match }) => match);
}

/** Those whose texts stand in these readings, oldest first. A text that comes back has its match again. */
export function acceptedMatchesOf({ proposals }: Proposed, core: Reading, annotations: Readings): AcceptedMatch[] {
  const accepted = [...proposals.values()].filter(isAcceptedMatch);
  if (accepted.length === 0) return [];
  const readings = [core, ...annotations.map(({ reading }) => reading)];
  const shown = new Set(readings.flatMap(fieldValuesOf).map(({ field, text }) => `${field}\0${text}`));
  return accepted
    .sort((a, b) => a.revision - b.revision)
    .flatMap(({ proposal, match }) => (match && shown.has(`${match.field}\0${match.text}`) ? { proposal, match } : []));
}

export const iriOfTerm = (baseUrl: string, { entity, iri }: VocabularyTerm): string | undefined =>
  entity ? entityIriOf(baseUrl, entity) : iri;

/** Each matched value gains the IRI of its first match, unless it came with one. Its text stays. */
export function withMatches(core: Core, matches: readonly Match[], baseUrl: string): Core {
  if (matches.length === 0) return core;
  return mapValues(core, (value, field) => {
    const match = matchFor(matches, field, value);
    return match && !value.iri ? { ...value, iri: iriOfTerm(baseUrl, match) } : value;
  });
}

/**
 * Takes out of a core that is sent back the IRIs that `withMatches` laid over the stored one. Otherwise they would
 * become the provider's own, and outlast the taking back of their matches.
 */
export function withoutMatches(sent: Core, stored: Core, matches: readonly Match[], baseUrl: string): Core {
  if (matches.length === 0) return sent;
  if (hashDiffOf(sent) === hashDiffOf(withMatches(stored, matches, baseUrl))) return stored;
  return mapValues(sent, (value, field) => {
    const { iri, ...bare } = value;
    const match = matchFor(matches, field, value);
    const isOwn = isCoreField(field) && stored[field]?.some((own) => own.value === value.value && own.iri === iri);
    return match && iri === iriOfTerm(baseUrl, match) && !isOwn ? bare : value;
  });
}

function matchFor(matches: readonly Match[], name: string, { value }: CoreValue): Match | undefined {
  return matches.find(({ field, text }) => field === name && text === value.trim());
}

function mapValues(core: Core, change: (value: CoreValue, field: string) => CoreValue): Core {
  return Object.fromEntries(
    Object.entries(core).map(([field, values]) => [field, values.map((value) => change(value, field))]),
  );
}
