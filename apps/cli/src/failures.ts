import type { Problem } from '#apps/server';

/** The command was given wrongly, as opposed to having failed. */
export class UsageError extends Error {}

/** The server said no. */
export class Refused extends Error {
  constructor(readonly problem: Problem) {
    const faults = (problem.errors ?? []).map(({ pointer, detail }) => `\n  ${pointer} ${detail}`);
    super(
      problem.detail +
        (faults.length > 1 || !problem.detail.includes(problem.errors?.[0]?.pointer ?? '') ? faults.join('') : ''),
    );
  }
}

export class Unreachable extends Error {}

export function exitCodeOf(error: unknown): 1 | 2 {
  return error instanceof UsageError || (error instanceof Refused && error.problem.code === 'invalid-parameter')
    ? 2
    : 1;
}
