// The facet `entity`. An object's values of it are not stored, but follow from its mentions.
import type { Entry, Mention } from './document.js';
import type { Mentions } from './memory/mentions.js';
import type { Scores } from './memory/search-index.js';

/** Marks the objects that point to one of the entities, or to its survivor. */
export function pointingTo(ids: readonly string[], mentions: Mentions, among: Scores): Scores {
  const wanted = new Set(ids.map((id) => mentions.entityOf(id.trim().toLowerCase())?.id));
  const weights = Uint32Array.from(mentions.references, ({ referents }) =>
    Number(referents.some(({ entity }) => wanted.has(entity.id))),
  );
  return mentions.ofObject.greatest(weights, among);
}

export function valuesPointingTo(id: string, entry: Entry, mentions: Mentions): Pick<Mention, 'field' | 'text'>[] {
  const wanted = mentions.entityOf(id)?.id;
  const pointing = entry.mentions?.filter((mention) =>
    mentions.references[mentions.referenceOf(mention) ?? -1]?.referents.some(({ entity }) => entity.id === wanted),
  );
  return [...new Map(pointing?.map(({ field, text }) => [`${field}\0${text}`, { field, text }])).values()];
}

/** Adds to the counts of the facets' values. An object counts once for an entity, however often it points to it. */
export function countEntityValues(
  { ofObject, references }: Mentions,
  objects: number,
  isCounted: (object: number) => boolean,
  counts: Int32Array,
): void {
  const lastCounted = new Int32Array(counts.length).fill(-1);
  for (let object = 0; object < objects; object++) {
    if (!isCounted(object)) continue;
    for (let at = ofObject.startOf(object), end = ofObject.endOf(object); at < end; at++) {
      for (const { value } of references[ofObject.all.at(at)]?.referents ?? []) {
        if (lastCounted[value] !== object) counts[value] = (counts[value] ?? 0) + 1;
        lastCounted[value] = object;
      }
    }
  }
}
