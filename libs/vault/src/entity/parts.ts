// The kinds of part that turn up in several places of a description, each with the pointer to where it lies.
import type { Dating } from '../dating.js';
import type { EntityDescription, Party } from './description.js';

export type Placed<Part> = { readonly pointer: string; readonly part: Part };

const placed = <Part>(pointer: string, part: Part | undefined): Placed<Part>[] => (part ? [{ pointer, part }] : []);

export function partiesIn({ events = [], associations = [] }: Partial<EntityDescription>): Placed<Party>[] {
  const among = (list: string, parties: readonly Party[] = []): Placed<Party>[] =>
    parties.flatMap((party, index) => placed(`${list}/${index}`, party));
  return [
    ...events.flatMap(({ parties }, index) => among(`/events/${index}/parties`, parties)),
    ...among('/associations', associations),
  ];
}

export function datingsIn(description: Partial<EntityDescription>): Placed<Dating>[] {
  const { dating, names = [], events = [] } = description;
  return [
    ...placed('/dating', dating),
    ...names.flatMap(({ period }, index) => placed(`/names/${index}/period`, period)),
    ...events.flatMap((event, index) => placed(`/events/${index}/dating`, event.dating)),
    ...partiesIn(description).flatMap(({ pointer, part }) => placed(`${pointer}/period`, part.period)),
  ];
}
