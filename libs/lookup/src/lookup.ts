import type { Life } from '#libs/matching';
import type { EntityClass, VocabularyTerm } from '#libs/vault';

export { CONFIDENT } from '#libs/matching';

export interface Question {
  readonly text: string;
  readonly lang?: string;
  readonly classes?: readonly EntityClass[];
  /** What is known of the one meant, beside the text. */
  readonly life?: Life;
  readonly identifiers?: readonly string[];
  /** How many candidates are wanted at most. */
  readonly limit: number;
}

export interface Candidate extends VocabularyTerm {
  /** From 0 to 1. */
  readonly score: number;
  /** In words for a curator. */
  readonly reason: string;
  /** Whether the text is the term's IRI, local ID or one of its names as it stands. */
  readonly isLiteral?: boolean;
  /** Whether it is literal, and no other term fits as well. */
  readonly isExact: boolean;
  readonly class?: EntityClass;
  readonly description?: string;
}

/** One vocabulary, in the vault or outside it. */
export interface Lookup {
  /** The candidates for each question, the best first. A service that is away or slow is refused as `unavailable`. */
  find(questions: readonly Question[], signal?: AbortSignal): Promise<Candidate[][]>;
}
