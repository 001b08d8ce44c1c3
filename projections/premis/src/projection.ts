import { insertRows } from '#libs/database';
import type { EventProjection } from '#libs/projector';
import { isObjectFact } from '#libs/vault';
import type { EventTypeCode } from './event-types.js';
import { type LifecycleEvent, lifecycleEventOf } from './lifecycle.js';

export type EventRow<Time> = Omit<LifecycleEvent, 'type' | 'dateTime'> & { type: EventTypeCode; date_time: Time };

/** Every object's lifecycle events in one table, to be searched across the vault. */
export const premisProjection: EventProjection = {
  name: 'premis',
  kind: 'events',
  basisOf: () => '1',
  tables: `
    create table event (
      id uuid not null, type text not null, date_time timestamptz not null, outcome text not null, detail text not null,
      object uuid not null, institution text not null, revision integer not null, agent uuid not null,
      software text not null
    );`,
  indexes: `
    alter table event add primary key (object, revision);
    create index on event (date_time, object, revision);`,

  async append(db, facts, objectOf) {
    const rows = facts.filter(isObjectFact).map((fact): EventRow<string> => {
      const { type, dateTime, ...event } = lifecycleEventOf(fact, objectOf(fact));
      return { ...event, type: type.code, date_time: dateTime };
    });
    await insertRows(db, 'event', rows);
  },
};
