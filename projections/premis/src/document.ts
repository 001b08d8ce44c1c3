import { type Sight, visibleFactsOf } from '#libs/access';
import { type Fact, type ObjectEvent, objectIriOf, type ObjectName, type Registry } from '#libs/vault';
import { eventOfObject } from './accounts/objects.js';
import { Cast, withAgentName } from './agents.js';
import type { Premis, PremisObject } from './entities.js';
import { rightsOf } from './rights.js';

/** One object's life in the order of its recording, as far as the viewer may see it. */
export function premisOf(history: readonly Fact<ObjectEvent>[], sight: Sight): Premis {
  const { object, registry, isInsider } = sight;
  const events = visibleFactsOf(history, sight).map((fact) => eventOfObject(fact, object));
  return {
    objects: [intellectualEntityOf(object, registry)],
    events: isInsider ? events.map((event) => withAgentName(event, registry)) : events,
    agents: new Cast().add(events).agents(registry, { forInsider: isInsider }),
    rights: rightsOf(object),
  };
}

export function intellectualEntityOf({ id, institution, localId }: ObjectName, { baseUrl }: Registry): PremisObject {
  return { category: 'intellectualEntity', id, iri: objectIriOf(baseUrl, id), institution, localId };
}
