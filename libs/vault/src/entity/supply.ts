import type { Fact } from '../fact.js';
import { type Link, linkKeyOf } from '../link.js';
import type { EntityEvent, EntityVersion } from './events.js';

/** What imports have said of an entity. The next one is compared with this, rather than with the entity as edited. */
export interface EntitySupply {
  /** Oldest first, with those of the runs that took others back. */
  readonly statements: readonly (EntityEvent & { readonly importRun: string })[];
  /** Whether an import registered it. */
  readonly broughtIt: boolean;
  /** Whether it was an import, or the undoing of one, that last deprecated it. */
  readonly deprecatedIt: boolean;
}

export const NO_ENTITY_SUPPLY: EntitySupply = { statements: [], broughtIt: false, deprecatedIt: false };

export function entitySupplyAfter(supply: EntitySupply, fact: Fact<EntityEvent>): EntitySupply {
  const { type, data, importRun = '' } = fact;
  const isImported = fact.source === 'import';
  if (type === 'EntityRegistered') return { ...supply, broughtIt: isImported };
  const statement = { type, data, importRun } as EntitySupply['statements'][number];
  return {
    ...supply,
    statements: isImported ? [...supply.statements, statement] : supply.statements,
    deprecatedIt: type === 'EntityDeprecated' ? isImported : supply.deprecatedIt && type !== 'EntityRestored',
  };
}

/** For each run that takes another back, that other. */
export type Undoings = ReadonlyMap<string, string>;

/** An entity as its source has it. */
export interface Supplied {
  readonly version?: EntityVersion;
  /** By `linkKeyOf`. */
  readonly links: ReadonlyMap<string, Link>;
  readonly isDeprecated: boolean;
  /** The runs that have said this. */
  readonly runs: ReadonlySet<string>;
  /** Those that have been taken back on this entity, and so count as if they had said nothing. */
  readonly undoneRuns: ReadonlySet<string>;
}

export function suppliedOf({ statements }: EntitySupply, undoings: Undoings): Supplied {
  const undoneRuns = new Set(statements.flatMap(({ importRun }) => undoings.get(importRun) ?? []));
  const standing = statements.filter(({ importRun }) => !undoings.has(importRun) && !undoneRuns.has(importRun));
  const links = new Map<string, Link>();
  let version: EntityVersion | undefined;
  let isDeprecated = false;
  for (const { type, data } of standing) {
    if (type === 'EntityDescribed') version = data;
    if (type === 'LinkStated') links.set(linkKeyOf(data), data);
    if (type === 'LinkEnded') links.delete(linkKeyOf(data));
    if (type === 'EntityDeprecated' || type === 'EntityRestored') isDeprecated = type === 'EntityDeprecated';
  }
  return { version, links, isDeprecated, runs: new Set(standing.map(({ importRun }) => importRun)), undoneRuns };
}
