// Machines propose and people decide. Both steps are events of the object that they are about.
import type { Map } from 'immutable';
import type { Fact } from '../fact.js';
import { type LinkName, linkKeyOf } from '../link.js';

/** A text in one of an object's fields. */
export interface FieldText {
  /** Absent for the core. */
  annotation?: string;
  /** Named as a facet is. */
  field: string;
  text: string;
}

/** An entity of the vault, or else the IRI of a term in an outside vocabulary. */
export interface VocabularyTerm {
  scheme: string;
  entity?: string;
  iri?: string;
  label: string;
}

/** That a text means a term. */
export type Match = FieldText & VocabularyTerm;

export interface Grounds {
  proposal: string;
  /** The enrichment or aggregation that made it. A field that is tied to a vocabulary needs none. */
  definition?: string;
  /** From 0 to 1. */
  score: number;
  reason: string;
}

export interface Verdict {
  proposal: string;
  reason?: string;
}

export type ProposalEvent =
  // `redacted` is never stored: it marks what stands in for a match that quoted a redacted annotation.
  | { type: 'MatchProposed'; data: Grounds & Match & { redacted?: true } }
  | { type: 'LinkProposed'; data: Grounds & LinkName }
  | { type: 'ProposalAccepted'; data: Verdict }
  | { type: 'ProposalRejected'; data: Verdict & { wasAccepted?: true } }
  | { type: 'ProposalLapsed'; data: Pick<Verdict, 'proposal'> };

/** Who decided, when and why. */
export interface Ruling {
  readonly agent: string;
  readonly time: string;
  readonly reason?: string;
}

export const rulingOf = ({ agent, time, data }: Fact<{ data: { reason?: string } }>): Ruling => ({
  agent,
  time,
  reason: data.reason,
});

/** What is proposed, whoever proposes it and however sure they are. */
export type Claim =
  { readonly match: Match; readonly link?: never } | { readonly link: LinkName; readonly match?: never };

export type Proposal = Claim &
  Readonly<Grounds> & {
    readonly status: 'pending' | 'accepted' | 'rejected';
    readonly revision: number;
    readonly position: string;
    readonly proposedAt: string;
    readonly decidedAt?: string;
    readonly ruling?: Ruling;
  };

export type Proposals = Map<string, Proposal>;

/** Equal for the same claim. It leaves out which annotation holds the text, so that a rejection outlasts that one. */
export function claimKeyOf({ match, link }: Claim): string {
  return match ? JSON.stringify([match.field, match.text, match.entity ?? match.iri]) : linkKeyOf(link);
}

export function proposalsAfter(proposals: Proposals, fact: Fact<ProposalEvent>): Proposals {
  const opened = {
    status: 'pending',
    revision: fact.revision,
    position: fact.position,
    proposedAt: fact.time,
  } as const;
  const decided = (status: Proposal['status'], ruling: Ruling): Proposals => {
    const known = proposals.get(fact.data.proposal);
    return known ? proposals.set(known.proposal, { ...known, status, decidedAt: fact.time, ruling }) : proposals;
  };

  switch (fact.type) {
    case 'MatchProposed': {
      const { proposal, definition, score, reason, redacted, ...match } = fact.data;
      return redacted ? proposals : proposals.set(proposal, { proposal, definition, score, reason, match, ...opened });
    }
    case 'LinkProposed': {
      const { type, target, ...grounds } = fact.data;
      return proposals.set(grounds.proposal, { ...grounds, link: { type, target }, ...opened });
    }
    case 'ProposalAccepted':
      return decided('accepted', rulingOf(fact));
    case 'ProposalRejected':
      return decided('rejected', rulingOf(fact));
    case 'ProposalLapsed':
      return proposals.delete(fact.data.proposal);
  }
}
