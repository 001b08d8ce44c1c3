import type { Fact, VaultEvent, VaultEventType } from '#libs/vault';
import type { Control } from './control.js';

/** Brings events to one kind of projection, within a transaction that has entered a generation. */
export interface Writer {
  /** Which events a replay must read to load empty tables, and how many at a time. Without `types`, all. */
  readonly loading: { readonly types?: readonly VaultEventType[]; readonly pageSize: number };
  readonly followingPageSize: number;
  load(trx: Control, facts: readonly Fact<VaultEvent>[]): Promise<void>;
  follow(trx: Control, facts: readonly Fact<VaultEvent>[]): Promise<void>;
}

export function byStream<Event extends { readonly stream: string }>(facts: readonly Event[]): Map<string, Event[]> {
  const streams = new Map<string, Event[]>();
  for (const fact of facts) {
    const earlier = streams.get(fact.stream);
    if (earlier) earlier.push(fact);
    else streams.set(fact.stream, [fact]);
  }
  return streams;
}
