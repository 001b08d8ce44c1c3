// This folder says how each event of the log is told in PREMIS. No account quotes what can be redacted.
import { type EventTypeCode, eventTypeOf } from '#libs/preservation-terms';
import type { Fact, Link, LinkEvent } from '#libs/vault';
import type { PremisEvent } from '../entities.js';

export type Account = [EventTypeCode, detail: string | undefined, Partial<PremisEvent>?];

export function eventOf(
  { id, time, importRun, agent, software }: Fact<object>,
  [code, detail, rest]: Account,
): PremisEvent {
  const when = { dateTime: time, recordedAt: time, posted: false };
  return { id, type: eventTypeOf(code), ...when, outcome: 'success', detail, ...rest, importRun, agent, software };
}

/** For an event of an object or an entity, which names the import that brought it. */
export function eventOfHub(fact: Fact<object>, [code, what, rest]: Account, hub: Partial<PremisEvent>): PremisEvent {
  const detail = fact.importRun ? `${what} (import ${fact.importRun})` : what;
  return eventOf(fact, [code, detail, { ...rest, ...hub, revision: fact.revision }]);
}

export const withReason = (what: string, reason?: string): string => (reason ? `${what}: ${reason}` : what);

export function linkAccountOf({ type, data }: { type: LinkEvent['type']; data: Partial<Link> }): Account {
  const link = `A link of the type ${data.type}${data.target ? ` to ${data.target}` : ''}`;
  return ['mem', `${link} ${type === 'LinkStated' ? 'recorded' : 'ended'}`];
}

/** A time that someone gave in whole seconds is given back in whole seconds. */
export function postedTimeOf(instant: string): string {
  return instant.replace('.000Z', 'Z');
}
