import type { Fact } from '../fact.js';
import type { EntityEvent } from './events.js';

/** What imports have said of an entity. The next one is compared with this, rather than with the entity as edited. */
export interface EntitySupply {
  /** The hashdiff of the description last delivered. */
  readonly description?: string;
}

export const NO_ENTITY_SUPPLY: EntitySupply = {};

export function entitySupplyAfter(supply: EntitySupply, fact: Fact<EntityEvent>): EntitySupply {
  return fact.source === 'import' && fact.type === 'EntityDescribed' ? { description: fact.data.hashDiff } : supply;
}
