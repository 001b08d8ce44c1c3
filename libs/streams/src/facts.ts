import type { RecordedEvent } from '#libs/event-log';
import { type Fact, type Redaction, standInOf, upcast, type VaultEvent } from '#libs/vault';

/**
 * Reads a stored event as one of the domain's. The caller vouches for which events its stream can hold.
 *
 * @param redaction the one that names this event, if any
 */
export function factOf<Event extends VaultEvent = VaultEvent>(
  event: RecordedEvent,
  redaction?: Redaction,
): Fact<Event> {
  const data = redaction
    ? standInOf(redaction, event.type)
    : upcast({ type: event.type, schemaVersion: event.schemaVersion, data: dataOf(event) });
  const current = data === event.data ? event : { ...event, data };
  return current as Fact<Event> & RecordedEvent;
}

function dataOf({ data, stream, revision, lostFile }: RecordedEvent): object {
  if (data) return data;
  const loss = lostFile
    ? `has its data in the original ${lostFile.sha256}, which is ${lostFile.fault}`
    : 'has lost its data, and no redaction names it';
  throw new Error(`Revision ${revision} of ${stream} ${loss}. Run "hvault verify".`);
}
