import type { EntityClass, VocabularyTerm } from '#libs/vault';

export interface Question {
  readonly text: string;
  readonly lang?: string;
  readonly classes?: readonly EntityClass[];
  /** How many candidates are wanted at most. */
  readonly limit: number;
}

export interface Candidate extends VocabularyTerm {
  /** From 0 to 1. */
  readonly score: number;
  /** In words for a curator. */
  readonly reason: string;
  /** Whether the text is the term's IRI, local ID or one of its names as it stands, and that of no other term. */
  readonly isExact: boolean;
  readonly class?: EntityClass;
  readonly description?: string;
}

/** From this score up, a match is taken to be right. At most one candidate for a question reaches it. */
export const CONFIDENT = 0.9;

/** One vocabulary, in the vault or outside it. */
export interface Lookup {
  /** The candidates for each question, the best first. A service that is away or slow is refused as `unavailable`. */
  find(questions: readonly Question[], signal?: AbortSignal): Promise<Candidate[][]>;
}
