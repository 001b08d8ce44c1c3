import type { RecordedEvent } from '#libs/event-log';
import { type Fact, upcast, type VaultEvent } from '#libs/vault';

/** Reads a stored event as one of the domain's. The caller vouches for which events its stream can hold. */
export function factOf<Event extends VaultEvent = VaultEvent>(event: RecordedEvent): Fact<Event> {
  const data = upcast(event);
  const current = data === event.data ? event : { ...event, data };
  return current as Fact<Event> & RecordedEvent;
}
