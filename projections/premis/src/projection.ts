import { insertRows } from '#libs/database';
import type { EventProjection, Subjects } from '#libs/projector';
import { type Fact, isDepositFact, isEntityFact, isImportFact, isObjectFact, type VaultEvent } from '#libs/vault';
import { eventOfHarvest, eventOfImport, eventOfOriginal } from './accounts/deliveries.js';
import { eventOfFixityRound, eventsOfDeposit } from './accounts/deposits.js';
import { eventOfEntity } from './accounts/entities.js';
import { eventsOfObject } from './accounts/objects.js';
import { eventOfRegistry } from './accounts/registry.js';
import type { PremisEvent } from './entities.js';
import { lastSeqIn } from './selection.js';
import { INDEXES, TABLES, toRow } from './rows.js';

/** Every change in one table, to be searched across the vault. */
export const premisProjection: EventProjection = {
  name: 'premis',
  kind: 'events',
  version: 3,
  tables: TABLES,
  indexes: INDEXES,

  async append(db, facts, subjects) {
    const before = await lastSeqIn(db);
    const events = facts.flatMap((fact) => eventsOf(fact, subjects));
    await insertRows(
      db,
      'event',
      events.map((event, index) => toRow(event, before + index + 1)),
    );
  },
};

function eventsOf(fact: Fact<VaultEvent>, subjects: Subjects): PremisEvent | PremisEvent[] {
  if (isObjectFact(fact)) return eventsOfObject(fact, subjects.objectOf(fact));
  if (isDepositFact(fact)) return eventsOfDeposit(fact, subjects.depositOf(fact));
  if (fact.type === 'FixityRoundBegan' || fact.type === 'FixityRoundEnded') return eventOfFixityRound(fact);
  if (isEntityFact(fact)) return eventOfEntity(fact);
  if (isImportFact(fact)) return eventOfImport(fact, subjects.importOf(fact));
  if (fact.type === 'OriginalRedacted') return eventOfOriginal(fact);
  if (fact.type === 'HarvestBegan' || fact.type === 'HarvestEnded') return eventOfHarvest(fact);
  // It notes that a request changed nothing.
  if (fact.type === 'RequestAnswered') return [];
  return eventOfRegistry(fact, subjects.registry);
}
