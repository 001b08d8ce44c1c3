import { type EntityEvent, entityIdIn, type Fact } from '#libs/vault';
import type { PremisEvent } from '../entities.js';
import { type Account, eventOfHub, linkAccountOf, withReason } from './account.js';

export function eventOfEntity(fact: Fact<EntityEvent>): PremisEvent {
  return eventOfHub(fact, entityAccountOf(fact), { entity: entityIdIn(fact.stream) });
}

function entityAccountOf(fact: Fact<EntityEvent>): Account {
  switch (fact.type) {
    case 'EntityRegistered': {
      const { scheme, localId } = fact.data;
      return [fact.importRun ? 'ing' : 'cre', `An entity registered in the vocabulary ${scheme} as ${localId}`];
    }
    case 'EntityDescribed':
      return ['mem', `The entity described, with ${Object.keys(fact.data.description).sort().join(', ')}`];
    case 'EntityMerged':
      return ['mem', withReason(`The entity merged into ${fact.data.into}`, fact.data.reason)];
    case 'EntityDeprecated': {
      const { replacedBy, reason } = fact.data;
      return ['dea', withReason(`The entity deprecated${replacedBy ? ` in favour of ${replacedBy}` : ''}`, reason)];
    }
    case 'EntityRestored':
      return ['acc', withReason('The entity restored after a merger or a deprecation', fact.data.reason)];
    case 'LinkStated':
    case 'LinkEnded':
      return linkAccountOf(fact);
  }
}
