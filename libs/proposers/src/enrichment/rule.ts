import { randomUUID } from 'node:crypto';
import type { FieldValue } from '#libs/formats';
import type { Candidate } from '#libs/lookup';
import {
  acceptOutright,
  claimKeyOf,
  covers,
  type Enrichment,
  type HeritageObject,
  type Match,
  type Proposal,
  type ProposalEvent,
  renewProposals,
  type Scheme,
  type Suggestion,
} from '#libs/vault';
import type { FieldReader, PublicValue } from '../fields.js';

/** An enrichment, as it applies to one object. */
export interface Rule {
  readonly definition: Enrichment;
  readonly reader: FieldReader;
  /** Then the provider chose the terms, and one that is exact needs no review. */
  readonly isTied: boolean;
  readonly schemesFor: (value: FieldValue) => readonly Scheme[];
  readonly isOwn: (proposal: Proposal) => boolean;
}

/** A value that lacks a term of a scheme. */
export interface Gap extends PublicValue {
  readonly scheme: Scheme;
}

export interface Knowledge {
  /** Nothing if it has not been looked up. */
  readonly candidatesFor: (gap: Gap) => readonly Candidate[] | undefined;
  readonly survivorOf: (entity: string) => string;
}

/** A longer text is prose, and no name. */
const LONGEST_TEXT = 1000;
const CHOSEN = 'The field is tied to this vocabulary, and its value is exactly one term.';

export function gapsOf(object: HeritageObject, { definition, reader, schemesFor }: Rule): Gap[] {
  if (!covers(definition, object.institution)) return [];
  const isMatched = ({ matches, scheme }: Gap): boolean =>
    matches.some((match) => match.scheme.toLowerCase() === scheme.name.toLowerCase());
  return reader
    .valuesOf(object, (value) => schemesFor(value).length > 0)
    .filter(({ iri, text }) => !iri && text.length <= LONGEST_TEXT)
    .flatMap((value) => schemesFor(value).map((scheme) => ({ ...value, scheme })))
    .filter((gap) => !isMatched(gap));
}

/**
 * Proposes the candidates for each gap, and lets the rule's other proposals lapse. An object that has gained a gap since
 * the look-up is left alone: the event that changed it brings it back.
 */
export function enrich(object: HeritageObject, rule: Rule, { candidatesFor, survivorOf }: Knowledge): ProposalEvent[] {
  const keyOf = (match: Match): string =>
    claimKeyOf({ match: { ...match, entity: match.entity && survivorOf(match.entity) } });
  // What has been decided about an entity holds for its survivor.
  const closed = new Set(
    [...object.proposals.values()].flatMap(({ status, match }) => (match && status !== 'pending' ? keyOf(match) : [])),
  );
  const definition = rule.isTied ? undefined : rule.definition.name;
  const [suggestions, chosen]: [Suggestion[], Suggestion[]] = [[], []];

  for (const gap of gapsOf(object, rule)) {
    const candidates = candidatesFor(gap);
    if (!candidates) return [];
    const { annotation, field, text } = gap;
    for (const { entity, iri, label, score, reason, isExact } of candidates) {
      const term = entity ? { entity } : { iri };
      const match = { annotation, field, text, scheme: gap.scheme.name, ...term, label };
      if (closed.has(keyOf(match))) continue;
      closed.add(keyOf(match));
      const suggestion = { proposal: randomUUID(), definition, score, reason, match };
      suggestions.push(suggestion);
      if (rule.isTied && isExact) chosen.push(suggestion);
    }
  }
  return [...renewProposals(object, suggestions, rule.isOwn), ...acceptOutright(object, chosen, CHOSEN)];
}
