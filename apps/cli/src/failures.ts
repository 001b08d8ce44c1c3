import type { Problem } from '#apps/server';
import { messageOf } from '#libs/errors';

/** The command was given wrongly, as opposed to having failed. */
export class UsageError extends Error {}

/** The server said no. */
export class Refused extends Error {
  constructor(readonly problem: Problem) {
    const { detail, errors = [] } = problem;
    // The detail of a single fault says it all.
    const isToldAlready = errors.length === 1 && detail.includes(errors[0]?.pointer ?? '');
    super([detail, ...(isToldAlready ? [] : errors).map((fault) => `  ${fault.pointer} ${fault.detail}`)].join('\n'));
  }
}

/** A failure after some of the work was done. */
export class PartlyDone extends Error {
  constructor(
    readonly result: object,
    cause: unknown,
  ) {
    super(messageOf(cause), { cause });
  }
}

export class Unreachable extends Error {}

export function isServerGone(error: unknown): boolean {
  return error instanceof Unreachable || (error instanceof Refused && error.problem.code === 'unavailable');
}

export function exitCodeOf(error: unknown): 1 | 2 {
  return error instanceof UsageError || (error instanceof Refused && error.problem.code === 'invalid-parameter')
    ? 2
    : 1;
}
