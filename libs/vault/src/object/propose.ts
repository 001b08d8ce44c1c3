import { linkKeyOf } from '../link.js';
import { type Claim, claimKeyOf, type Grounds, type Proposal, type ProposalEvent } from './proposals.js';
import type { HeritageObject } from './state.js';

export type Suggestion = Claim & Grounds;

/** What is pending, accepted or rejected is not proposed again, nor is a link that stands. */
export function propose(object: HeritageObject, suggestions: readonly Suggestion[]): ProposalEvent[] {
  if (object.withdrawn) return [];
  const known = new Set([...object.proposals.values()].map(claimKeyOf));
  return suggestions.flatMap((suggestion): ProposalEvent[] => {
    const { match, link, ...grounds } = suggestion;
    const key = claimKeyOf(suggestion);
    if (known.has(key) || (link && object.links.has(linkKeyOf(link)))) return [];
    // It would quote what has been erased.
    if (match?.annotation && object.annotations.get(match.annotation)?.redacted) return [];
    known.add(key);
    return match
      ? [{ type: 'MatchProposed', data: { ...grounds, ...match } }]
      : [{ type: 'LinkProposed', data: { ...grounds, ...link } }];
  });
}

/** For proposals whose grounds have gone. Unlike a rejection, it lets the same be proposed again. */
export function letLapse(object: HeritageObject, proposals: readonly string[]): ProposalEvent[] {
  return proposals
    .filter((proposal) => object.proposals.get(proposal)?.status === 'pending')
    .map((proposal) => ({ type: 'ProposalLapsed', data: { proposal } }));
}

/** Leaves one proposer with these suggestions pending on the object, and no others. */
export function renewProposals(
  object: HeritageObject,
  suggestions: readonly Suggestion[],
  isOwn: (proposal: Proposal) => boolean,
): ProposalEvent[] {
  const wanted = new Set(suggestions.map(claimKeyOf));
  const groundless = [...object.proposals.values()]
    .filter((proposal) => isOwn(proposal) && !wanted.has(claimKeyOf(proposal)))
    .map(({ proposal }) => proposal);
  return [...letLapse(object, groundless), ...propose(object, suggestions)];
}

/**
 * To follow the proposing of matches that need no review. One that is pending already is accepted as it stands, and one
 * that a curator has rejected stays so.
 */
export function acceptOutright(
  object: HeritageObject,
  suggestions: readonly Suggestion[],
  reason: string,
): ProposalEvent[] {
  if (object.withdrawn) return [];
  const known = new Map([...object.proposals.values()].map((proposal) => [claimKeyOf(proposal), proposal]));
  return suggestions.flatMap((suggestion): ProposalEvent[] => {
    const { proposal, status } = known.get(claimKeyOf(suggestion)) ?? { ...suggestion, status: 'pending' };
    return status === 'pending' ? [{ type: 'ProposalAccepted', data: { proposal, reason } }] : [];
  });
}
