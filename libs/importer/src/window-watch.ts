import type { Vault } from '#libs/streams';
import type { ImportRun } from '#libs/vault';

const LOOK_MS = 100;

/** Lends the work a signal that also aborts when the run's import window is closed, by whichever process. */
export async function whileWindowIsOpen<Result>(
  vault: Vault,
  { window }: ImportRun,
  stopping: AbortSignal,
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  if (!window) return work(stopping);
  const closing = new AbortController();
  const look = async (): Promise<void> => {
    if ((await vault.registry()).windows.get(window.id)?.closedAt)
      closing.abort(new Error('Its import window has been closed.'));
  };
  await look();
  closing.signal.throwIfAborted();
  // A log that cannot be read cannot be written either, so the work hears of that by itself.
  const looking = setInterval(() => void look().catch(() => undefined), LOOK_MS);
  return work(AbortSignal.any([stopping, closing.signal])).finally(() => clearInterval(looking));
}
