import type { Problem } from './types.js';

/** The vault said no. */
export class Refused extends Error {
  override readonly name = 'Refused';

  /** @param retryAfter the seconds that it asked to wait */
  constructor(
    readonly problem: Problem,
    readonly retryAfter?: number,
  ) {
    const { detail, errors = [] } = problem;
    // The detail of a single fault says it all.
    const isToldAlready = errors.length === 1 && detail.includes(errors[0]?.pointer ?? '');
    super([detail, ...(isToldAlready ? [] : errors).map((fault) => `  ${fault.pointer} ${fault.detail}`)].join('\n'));
  }
}

/** No whole answer came from the vault, so a write may or may not have happened. */
export class Unreachable extends Error {
  override readonly name = 'Unreachable';
}

/** The answer lies elsewhere, as that of a linked file does. The key is not sent there. */
export class Redirected extends Error {
  override readonly name = 'Redirected';

  constructor(readonly location: string) {
    super(`The request was sent on to ${location}.`);
  }
}
