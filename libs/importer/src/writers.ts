import type { Vault } from '#libs/streams';
import type { HeritageObject, ObjectEvent, Origin } from '#libs/vault';

export type Decide = (object: HeritageObject | undefined) => ObjectEvent[];

/** Carries out a decision on an object, and gives the events that the run has for it. */
export type Write = (id: string, decide: Decide) => Promise<readonly ObjectEvent[]>;

/** @param isResumed whether an earlier attempt may have written the events, which then count as this one's */
export function writerOf(vault: Vault, origin: Origin, isResumed: boolean, stopping: AbortSignal): Write {
  return async (id, decide) => {
    const { events } = await vault.objects.execute(id, origin, (object) => {
      // Another process may have taken the import over, and a later one may have followed it.
      stopping.throwIfAborted();
      return decide(object);
    });
    if (!isResumed || events[0]?.revision === 0) return events;
    return (await vault.objects.history(id)).filter(({ importRun }) => importRun === origin.importRun);
  };
}

export function pretenderOf(vault: Vault): Write {
  return async (id, decide) => decide(await vault.objects.glance(id));
}
