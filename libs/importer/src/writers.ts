import type { Vault } from '#libs/streams';
import { type HeritageObject, objectAfter, type ObjectEvent, type Origin } from '#libs/vault';

export type Decide = (object: HeritageObject | undefined) => ObjectEvent[];

/** What a run has written to an object, and how it found that. */
export interface Written {
  readonly events: readonly ObjectEvent[];
  readonly before?: HeritageObject;
}

export type Write = (id: string, decide: Decide) => Promise<Written>;

/** @param isResumed whether an earlier attempt may have written the events, which then count as this one's */
export function writerOf(vault: Vault, origin: Origin, isResumed: boolean, stopping: AbortSignal): Write {
  return async (id, decide) => {
    let before: HeritageObject | undefined;
    const { events } = await vault.objects.execute(id, origin, (object) => {
      // Another process may have taken the import over, and a later one may have followed it.
      stopping.throwIfAborted();
      return decide((before = object));
    });
    if (!isResumed || !before) return { events, before };
    const history = await vault.objects.history(id);
    const own = history.filter(({ importRun }) => importRun === origin.importRun);
    return { events: own, before: objectAfter(history.slice(0, own[0]?.revision)) };
  };
}

export function pretenderOf(vault: Vault): Write {
  return async (id, decide) => {
    const before = await vault.objects.glance(id);
    return { events: decide(before), before };
  };
}
