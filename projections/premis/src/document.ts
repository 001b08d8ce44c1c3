import { publicFilesOf, type Sight, visibleFactsOf } from '#libs/access';
import { type Fact, type ObjectEvent, objectIriOf, type ObjectName, type Registry, standingFiles } from '#libs/vault';
import { eventsOfObject } from './accounts/objects.js';
import { Cast, withAgentName } from './agents.js';
import type { Premis, PremisFile, PremisObject } from './entities.js';
import { premisFilesOf } from './files.js';
import { rightsOf } from './rights.js';

/** One object's life in the order of its recording, as far as the viewer may see it. */
export function premisOf(history: readonly Fact<ObjectEvent>[], sight: Sight): Premis {
  const { object, registry, isInsider } = sight;
  const events = visibleFactsOf(history, sight).flatMap((fact) => eventsOfObject(fact, object));
  const standing = (isInsider ? standingFiles(object.files) : publicFilesOf(object)).flatMap((file) =>
    premisFilesOf(object.id, file),
  );
  const files = new Map<string | undefined, PremisFile>();
  for (const file of [...standing, ...events.flatMap((event) => event.file ?? [])])
    if (!files.has(file.id)) files.set(file.id, file);
  return {
    objects: [
      intellectualEntityOf(object, registry),
      ...[...files.values()].map((file): PremisObject => ({ category: 'file', ...file, object: object.id })),
    ],
    events: isInsider ? events.map((event) => withAgentName(event, registry)) : events,
    agents: new Cast().add(events).agents(registry, { forInsider: isInsider }),
    rights: rightsOf(object),
  };
}

export function intellectualEntityOf({ id, institution, localId }: ObjectName, { baseUrl }: Registry): PremisObject {
  return { category: 'intellectualEntity', id, iri: objectIriOf(baseUrl, id), institution, localId };
}
