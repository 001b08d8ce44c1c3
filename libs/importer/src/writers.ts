import type { Vault } from '#libs/streams';
import {
  type Entity,
  entityAfter,
  type EntityEvent,
  type Fact,
  type HeritageObject,
  objectAfter,
  type ObjectEvent,
  type Origin,
} from '#libs/vault';

/** An append has a limit of size, and a concept may have thousands of links. */
const EVENTS_AT_ONCE = 500;

/** What a run has written to an object or an entity, and how it found that. */
export interface Written<Hub, Event> {
  readonly events: readonly Event[];
  readonly before?: Hub;
}

type Write<Hub, Event> = (id: string, decide: (hub: Hub | undefined) => Event[]) => Promise<Written<Hub, Event>>;

export interface Writers {
  readonly write: Write<HeritageObject, ObjectEvent>;
  readonly writeEntity: Write<Entity, EntityEvent>;
}

interface Hubs<Hub, Event> {
  execute(id: string, origin: Origin, decide: (hub?: Hub) => Event[]): Promise<unknown>;
  history(id: string): Promise<Fact<Event>[]>;
  glance(id: string): Promise<Hub | undefined>;
}

/** @param isResumed whether an earlier attempt may have written the events, which then count as this one's */
export function writersOf(vault: Vault, origin: Origin, isResumed: boolean, stopping: AbortSignal): Writers {
  const writerOf =
    <Hub, Event>(hubs: Hubs<Hub, Event>, after: (facts: Fact<Event>[]) => Hub | undefined): Write<Hub, Event> =>
    async (id, decide) => {
      let before: Hub | undefined;
      let events: Event[] = [];
      await hubs.execute(id, origin, (hub) => {
        // Another process may have taken the import over, and a later one may have followed it.
        stopping.throwIfAborted();
        events = decide((before = hub));
        return events.slice(0, EVENTS_AT_ONCE);
      });
      for (let start = EVENTS_AT_ONCE; start < events.length; start += EVENTS_AT_ONCE)
        await hubs.execute(id, origin, () => events.slice(start, start + EVENTS_AT_ONCE));
      if (!isResumed || !before) return { events, before };
      const history = await hubs.history(id);
      const own = history.filter(({ importRun }) => importRun === origin.importRun);
      return { events: own, before: after(history.slice(0, own[0]?.revision)) };
    };
  return {
    write: writerOf<HeritageObject, ObjectEvent>(vault.objects, objectAfter),
    writeEntity: writerOf<Entity, EntityEvent>(vault.entities, entityAfter),
  };
}

export function pretendersOf(vault: Vault): Writers {
  const pretenderOf =
    <Hub, Event>(hubs: Hubs<Hub, Event>): Write<Hub, Event> =>
    async (id, decide) => {
      const before = await hubs.glance(id);
      return { events: decide(before), before };
    };
  return {
    write: pretenderOf<HeritageObject, ObjectEvent>(vault.objects),
    writeEntity: pretenderOf<Entity, EntityEvent>(vault.entities),
  };
}
