import type { Fact, VaultEvent, VaultEventType } from '#libs/vault';
import type { Control } from './control.js';

/** Brings events to one kind of projection, within a transaction that has entered a generation. */
export interface Writer {
  /** Which events a replay must read to load empty tables, and how many at a time. Without `types`, all. */
  readonly loading: { readonly types?: readonly VaultEventType[]; readonly pageSize: number };
  readonly followingPageSize: number;
  /** Which events it must be shown to follow the log. Without these, all. */
  readonly followingTypes?: readonly VaultEventType[];
  load(trx: Control, facts: readonly Fact<VaultEvent>[]): Promise<void>;
  follow(trx: Control, facts: readonly Fact<VaultEvent>[]): Promise<void>;
}
