import { Refused, Unreachable } from '#libs/client';
import { messageOf } from '#libs/errors';

/** The command was given wrongly, as opposed to having failed. */
export class UsageError extends Error {}

/** A failure after some of the work was done. */
export class PartlyDone extends Error {
  constructor(
    readonly result: object,
    cause: unknown,
  ) {
    super(messageOf(cause), { cause });
  }
}

export function isServerGone(error: unknown): boolean {
  return error instanceof Unreachable || (error instanceof Refused && error.problem.code === 'unavailable');
}

export function exitCodeOf(error: unknown): 1 | 2 {
  return error instanceof UsageError || (error instanceof Refused && error.problem.code === 'invalid-parameter')
    ? 2
    : 1;
}
