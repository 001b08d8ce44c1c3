export const OUTCOMES = ['success', 'fail', 'warning'] as const;

/** Something that was done to an object outside the vault. */
export interface PreservationAct {
  /** A Library of Congress code. */
  type: string;
  /** When it was done, in UTC, and in the words of whoever told of it. */
  dateTime: string;
  writtenAs: string;
  outcome: (typeof OUTCOMES)[number];
  detail?: string;
  outcomeDetail?: string;
  /** What the file that told of it calls it. */
  identifier?: string;
}
