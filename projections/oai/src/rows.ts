import type { PublicObject, PublicPast } from '#libs/access';
import { copiesOf } from './records/copies.js';
import { referencesOf } from './records/references.js';
import { statementsOf, wholesOf } from './records/statements.js';
import { setSpecOf } from './sets.js';
import type { HeaderRow, PartRow } from './tables.js';

/** All that a record and its header are made from, apart from what never changes. */
const digestOf = (object: PublicObject): string =>
  JSON.stringify([object.dataset, statementsOf(object), referencesOf(object), wholesOf(object), copiesOf(object, '')]);

export function rowsOf(past: PublicPast): { headers: HeaderRow[]; parts: PartRow[] } {
  const { id: object, institution, now, stays } = past;
  // What cannot be rendered must fail here, where it is parked, and not in the middle of a harvest.
  if (now) digestOf(now);

  const header = (dataset: string | undefined, time: string): HeaderRow => ({
    object,
    institution: setSpecOf(institution),
    dataset: setSpecOf(institution, dataset),
    departed: true,
    deleted: true,
    datestamp: time,
    changed_at: time,
    switched_at: null,
  });

  let dataset: string | undefined;
  const departures = new Map<string, string>();
  for (const stay of stays) {
    if (stay.dataset === undefined) continue;
    if (dataset !== undefined) departures.set(dataset, stay.since);
    dataset = stay.dataset;
    departures.delete(dataset);
  }
  const switched = stays.findLast(
    (stay, index) => stay.dataset === undefined || stays[index - 1]?.dataset === undefined,
  );

  return {
    headers: [
      {
        ...header(dataset, past.lastChange(digestOf)),
        departed: false,
        deleted: !now,
        switched_at: switched?.since ?? null,
      },
      ...[...departures].map(([left, time]) => header(left, time)),
    ],
    parts: now ? wholesOf(now).map((whole) => ({ object, whole })) : [],
  };
}
