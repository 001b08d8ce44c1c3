import type { Carrier } from '#libs/projector';
import type { Vault } from '#libs/streams';
import { type Annotation, type HeritageObject, standingAnnotations } from '#libs/vault';

const OBJECTS_AT_ONCE = 200;

export interface Stored {
  readonly object: HeritageObject;
  readonly annotation: Annotation;
}

/** The carriers' annotations in a format that are active or held, as the log has them, by object and then by ID. */
export async function* storedIn(format: string, carriers: readonly Carrier[], vault: Vault): AsyncGenerator<Stored> {
  for (let start = 0; start < carriers.length; start += OBJECTS_AT_ONCE) {
    const some = carriers.slice(start, start + OBJECTS_AT_ONCE);
    for (const object of await Promise.all(some.map((carrier) => vault.objects.glance(carrier.object)))) {
      if (!object || object.withdrawn) continue;
      const own = standingAnnotations(object).filter(
        (annotation) => annotation.format === format && !annotation.pending,
      );
      yield* own.sort((a, b) => (a.id < b.id ? -1 : 1)).map((annotation) => ({ object, annotation }));
    }
  }
}
