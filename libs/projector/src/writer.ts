import type { Fact, VaultEvent, VaultEventType } from '#libs/vault';
import type { Control } from './control.js';

export type Load = (trx: Control) => Promise<void>;

/** Brings events to one kind of projection, within a transaction that has entered a generation. */
export interface Writer {
  /** Which events a replay must read to load empty tables, and how many at a time. Without `types`, all. */
  readonly loading: { readonly types?: readonly VaultEventType[]; readonly pageSize: number };
  readonly followingPageSize: number;
  /** Which events it must be shown to follow the log. Without these, all. */
  readonly followingTypes?: readonly VaultEventType[];
  /** Does as much of loading these events as needs no transaction, and gives the rest. */
  prepareLoad(facts: readonly Fact<VaultEvent>[]): Promise<Load>;
  follow(trx: Control, facts: readonly Fact<VaultEvent>[]): Promise<void>;
}
