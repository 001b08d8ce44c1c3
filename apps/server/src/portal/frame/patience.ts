import { setTimeout } from 'node:timers/promises';
import { Refusal } from '#libs/vault';

/** Gives nothing rather than keep a page waiting for a view. The reading goes on, and so the view is still hurried. */
export async function unlessSlow<Result>(ms: number, reading: Promise<Result>): Promise<Result | undefined> {
  const isBehind = (error: unknown): boolean => error instanceof Refusal && error.code === 'view-behind';
  return Promise.race([
    reading.catch((error: unknown) => (isBehind(error) ? undefined : Promise.reject(error))),
    setTimeout(ms, undefined, { ref: false }),
  ]);
}
