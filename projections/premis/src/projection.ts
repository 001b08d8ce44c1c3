import { insertRows } from '#libs/database';
import type { EventProjection, Subjects } from '#libs/projector';
import { type Fact, isEntityFact, isImportFact, isObjectFact, type VaultEvent } from '#libs/vault';
import { eventOfHarvest, eventOfImport, eventOfOriginal } from './accounts/deliveries.js';
import { eventOfEntity } from './accounts/entities.js';
import { eventOfObject } from './accounts/objects.js';
import { eventOfRegistry } from './accounts/registry.js';
import type { PremisEvent } from './entities.js';
import { lastSeqIn } from './selection.js';
import { INDEXES, TABLES, toRow } from './rows.js';

/** Every change in one table, to be searched across the vault. */
export const premisProjection: EventProjection = {
  name: 'premis',
  kind: 'events',
  version: 2,
  tables: TABLES,
  indexes: INDEXES,

  async append(db, facts, subjects) {
    const before = await lastSeqIn(db);
    const events = facts.flatMap((fact) => eventOf(fact, subjects) ?? []);
    await insertRows(
      db,
      'event',
      events.map((event, index) => toRow(event, before + index + 1)),
    );
  },
};

function eventOf(fact: Fact<VaultEvent>, subjects: Subjects): PremisEvent | undefined {
  if (isObjectFact(fact)) return eventOfObject(fact, subjects.objectOf(fact));
  if (isEntityFact(fact)) return eventOfEntity(fact);
  if (isImportFact(fact)) return eventOfImport(fact, subjects.importOf(fact));
  if (fact.type === 'OriginalRedacted') return eventOfOriginal(fact);
  if (fact.type === 'HarvestBegan' || fact.type === 'HarvestEnded') return eventOfHarvest(fact);
  // It notes that a request changed nothing.
  if (fact.type === 'RequestAnswered') return undefined;
  return eventOfRegistry(fact, subjects.registry);
}
