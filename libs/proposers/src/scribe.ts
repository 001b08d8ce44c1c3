import type { Vault } from '#libs/streams';
import { type HeritageObject, type ProposalEvent, SYSTEM_AGENT } from '#libs/vault';
import type { Counts } from './tables.js';

const COUNTED: Readonly<Record<string, keyof Counts>> = {
  MatchProposed: 'proposed',
  LinkProposed: 'proposed',
  ProposalAccepted: 'accepted',
  ProposalLapsed: 'lapsed',
};
/** An event that is forgotten costs one visit that finds nothing to do. */
const MOST_REMEMBERED = 100_000;
/** An append has a limit of size, and an object may have thousands of values. */
const EVENTS_AT_ONCE = 200;

type Decide = (object: HeritageObject) => ProposalEvent[];

/** Writes one task's events in the system's name, counts them, and knows them again in the log. */
export class Scribe {
  private counts: Counts = { proposed: 0, accepted: 0, lapsed: 0 };
  private readonly written = new Set<string>();

  constructor(private readonly vault: Vault) {}

  /** @param decide is asked again with the object as it stands before each append, and gives what is then left to do */
  async write(objects: readonly HeritageObject[], decide: Decide): Promise<void> {
    const writes = objects.filter((object) => decide(object).length > 0).map(({ id }) => this.writeTo(id, decide));
    // None may be left under way when the step fails, for the server may be stopping.
    await Promise.allSettled(writes);
    await Promise.all(writes);
  }

  /** Adds what has been written since the last call. */
  addTo(before: Counts): Counts {
    const { proposed, accepted, lapsed } = this.counts;
    this.counts = { proposed: 0, accepted: 0, lapsed: 0 };
    return {
      proposed: before.proposed + proposed,
      accepted: before.accepted + accepted,
      lapsed: before.lapsed + lapsed,
    };
  }

  /** True once for each of its own verdicts and lapses. */
  recognises(eventId: string): boolean {
    return this.written.delete(eventId);
  }

  private async writeTo(id: string, decide: Decide): Promise<void> {
    const origin = { agent: SYSTEM_AGENT, source: 'system' } as const;
    for (let isFull = true; isFull;) {
      const { events } = await this.vault.objects.execute(id, origin, (object) =>
        object ? decide(object).slice(0, EVENTS_AT_ONCE) : [],
      );
      for (const event of events) this.note(event);
      isFull = events.length === EVENTS_AT_ONCE;
    }
  }

  private note({ id, type }: { id: string; type: string }): void {
    const counted = COUNTED[type];
    if (counted) this.counts[counted]++;
    if (this.written.size >= MOST_REMEMBERED) this.written.clear();
    if (counted !== 'proposed') this.written.add(id);
  }
}
