import { setTimeout } from 'node:timers/promises';
import { Refused, Unreachable } from './errors.js';
import type { RequestOptions } from './exchange.js';

export interface Retries {
  readonly most: number;
  readonly signal?: AbortSignal;
}

const WAIT_MS = { first: 250, longest: 30_000 };

/** The random part keeps clients that failed together from coming back together. */
export function backOff(attempt: number, signal?: AbortSignal, seconds = 0): Promise<void> {
  const ms = Math.min(WAIT_MS.first * 2 ** attempt, WAIT_MS.longest) * (0.75 + Math.random() / 2);
  return setTimeout(Math.max(ms, 1000 * seconds), undefined, { signal });
}

/** A request is sent again if it surely did nothing, or if doing it twice comes to the same as doing it once. */
export async function withRetries<Result>(
  { most, signal }: Retries,
  method: string,
  { headers = {}, body }: RequestOptions,
  send: () => Promise<Result>,
): Promise<Result> {
  const has = (wanted: string): boolean =>
    Object.entries(headers).some(([name, value]) => value && name.toLowerCase() === wanted);
  // The repeat of a conditional write would be refused because of the first.
  const isConditional = has('if-match') || has('if-none-match');
  const isRepeatable =
    has('idempotency-key') || method === 'GET' || (['PUT', 'DELETE'].includes(method) && !isConditional);

  for (let attempt = 0; ; attempt++) {
    try {
      return await send();
    } catch (error) {
      signal?.throwIfAborted();
      const isSafe = didNothing(error) || (isRepeatable && mayPass(error));
      if (!isSafe || attempt >= most || typeof body === 'object') throw error;
      await backOff(attempt, signal, error instanceof Refused ? error.retryAfter : 0);
    }
  }
}

function didNothing(error: unknown): boolean {
  if (error instanceof Refused) return error.problem.status === 429;
  return error instanceof Unreachable && (error.cause as NodeJS.ErrnoException | undefined)?.code === 'ECONNREFUSED';
}

const mayPass = (error: unknown): boolean =>
  error instanceof Unreachable || (error instanceof Refused && error.problem.status === 503);
