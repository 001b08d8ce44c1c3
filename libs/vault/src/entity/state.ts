import { Map } from 'immutable';
import { type Fact, type Provenance, provenanceOf } from '../fact.js';
import { type Link, linksAfter } from '../link.js';
import type { EntityDescription } from './description.js';
import { type EntityEvent, entityIdIn } from './events.js';
import { type EntitySupply, entitySupplyAfter, NO_ENTITY_SUPPLY } from './supply.js';

/** It is never hidden, so that an IRI that has been published always leads somewhere. */
export interface Entity {
  readonly id: string;
  readonly scheme: string;
  readonly localId: string;
  readonly revision: number;
  readonly position: string;
  readonly changedAt: string;
  readonly description: EntityDescription;
  readonly hashDiff?: string;
  /** That of its description. */
  readonly provenance: Provenance;
  readonly links: Map<string, Link>;
  readonly mergedInto?: string;
  readonly deprecation?: { readonly reason?: string; readonly replacedBy?: string };
  readonly supply: EntitySupply;
}

/** It is registered and described by one command, so only a state in between has this. */
const UNDESCRIBED: EntityDescription = { class: 'concept', subclass: '', names: [] };

export function evolveEntity(entity: Entity | undefined, fact: Fact<EntityEvent>): Entity {
  const before = entity ?? register(fact);
  const { revision, position, time: changedAt } = fact;
  const supply = entitySupplyAfter(before.supply, fact);
  return { ...before, ...changesOf(before, fact), supply, revision, position, changedAt };
}

export function entityAfter(facts: readonly Fact<EntityEvent>[]): Entity | undefined {
  return facts.reduce<Entity | undefined>(evolveEntity, undefined);
}

function register(fact: Fact<EntityEvent>): Entity {
  const id = entityIdIn(fact.stream);
  if (!id || fact.type !== 'EntityRegistered')
    throw new Error(`${fact.stream} does not begin with an entity's registration.`);
  const { revision, position, time: changedAt } = fact;
  const blank = { description: UNDESCRIBED, links: Map<string, Link>(), supply: NO_ENTITY_SUPPLY };
  return { id, ...fact.data, revision, position, changedAt, provenance: provenanceOf(fact), ...blank };
}

function changesOf(entity: Entity, fact: Fact<EntityEvent>): Partial<Entity> {
  switch (fact.type) {
    case 'EntityRegistered':
      return {};
    case 'EntityDescribed':
      return { description: fact.data.description, hashDiff: fact.data.hashDiff, provenance: provenanceOf(fact) };
    case 'EntityMerged':
      return { mergedInto: fact.data.into };
    case 'EntityDeprecated':
      return { deprecation: fact.data };
    case 'EntityRestored':
      return { mergedInto: undefined, deprecation: undefined };
    case 'LinkStated':
    case 'LinkEnded':
      return { links: linksAfter(entity, fact) };
  }
}
