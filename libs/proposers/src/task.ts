import type { Lookups } from '#libs/lookup';
import type { Turns, Vault } from '#libs/streams';
import type { Aggregation, DefinitionKind, Enrichment, Fact, VaultEvent, VaultEventType } from '#libs/vault';
import type { Scribe } from './scribe.js';
import type { Books, Run } from './tables.js';

/** A stored definition, or the enrichment that is implied by the fields tied to one vocabulary. */
export type Listed = (Enrichment & { readonly tied?: true }) | Aggregation;

/** Which events make an object due for a visit. */
export interface Watch {
  readonly types: readonly VaultEventType[];
  readonly concerns: (fact: Fact<VaultEvent>) => boolean;
}

/** Something that the registry wants done to objects. */
export interface Task {
  readonly key: string;
  /** All in the registry that its results depend on. When this changes, it begins afresh. */
  readonly basis: object;
  /** For going over the objects that there are. */
  readonly pass: Watch;
  readonly follow: Watch;
  /** The events of entities that call for another pass, and in which schemes. Without schemes, in any. */
  readonly terms?: { readonly types: readonly VaultEventType[]; readonly schemes?: readonly string[] };
  open(means: Means): Visitor;
}

export interface ListedTask extends Task {
  readonly kind: DefinitionKind;
  readonly definition: Listed;
}

export interface Means {
  readonly vault: Vault;
  readonly lookups: Pick<Lookups, 'of'>;
  readonly db: Books;
  readonly scribe: Scribe;
  /** Shared by all tasks. */
  readonly turns: Turns;
  readonly signal: AbortSignal;
}

/** Keeps a visit's findings, in the transaction that strikes it off, and names the objects due at the next stage. */
export type Findings = (trx: Books) => Promise<readonly string[]>;

export interface Visitor {
  /** It judges by the objects as they stand, so a second visit does no harm. */
  visit(ids: readonly string[], stage: number, run: Run): Promise<Findings | void>;
  /** Drops what it remembers of terms. */
  forget?(): void;
}

export const taskKeyOf = (kind: DefinitionKind, name: string): string => `${kind} ${name}`;
