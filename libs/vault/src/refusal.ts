/** Stable names for the ways in which a request can be turned down. */
export type RefusalCode =
  | 'unreadable'
  | 'invalid-parameter'
  | 'unauthenticated'
  | 'forbidden'
  | 'not-found'
  | 'not-acceptable'
  | 'already-exists'
  | 'last-admin-key'
  | 'wrong-state'
  | 'retracted'
  | 'withdrawn'
  | 'redacted'
  | 'stale-revision'
  | 'too-large'
  | 'unsupported-media-type'
  | 'invalid'
  | 'unknown-format'
  | 'unreadable-file'
  | 'file-refused'
  | 'idempotency-key-reused'
  | 'range-not-satisfiable'
  | 'rate-limited'
  | 'view-behind'
  | 'unavailable';

/** More would help nobody, and finding them takes time. */
export const MOST_FAULTS = 1000;

/** One thing that is wrong with a document, and where. */
export interface Fault {
  readonly pointer: string;
  readonly detail: string;
}

/** An expected "no", in words meant for whoever asked. */
export class Refusal extends Error {
  constructor(
    readonly code: RefusalCode,
    message: string,
    readonly faults: readonly Fault[] = [],
  ) {
    super(message);
  }
}

/** Moves faults found in a part of a document to where that part lies. */
export function faultsUnder(pointer: string, faults: readonly Fault[]): Fault[] {
  return faults.map((fault) => ({ pointer: pointer + fault.pointer, detail: fault.detail }));
}
