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
  execute(id: string, origin: Origin, decide: (hub?: Hub) => Event[]): Promise<{ events: readonly Event[] }>;
  history(id: string): Promise<Fact<Event>[]>;
  glance(id: string): Promise<Hub | undefined>;
}

/** @param isResumed whether an earlier attempt may have written the events, which then count as this one's */
export function writersOf(vault: Vault, origin: Origin, isResumed: boolean, stopping: AbortSignal): Writers {
  const writerOf =
    <Hub, Event>(hubs: Hubs<Hub, Event>, after: (facts: Fact<Event>[]) => Hub | undefined): Write<Hub, Event> =>
    async (id, decide) => {
      let before: Hub | undefined;
      const { events } = await hubs.execute(id, origin, (hub) => {
        // Another process may have taken the import over, and a later one may have followed it.
        stopping.throwIfAborted();
        return decide((before = hub));
      });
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
