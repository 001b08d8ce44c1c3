import { linkKeyOf } from '../link.js';
import { type Claim, claimKeyOf, type Grounds, type ProposalEvent } from './proposals.js';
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
