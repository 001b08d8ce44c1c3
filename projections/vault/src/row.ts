import { type Fact, hashDiffOf, type LinkEvent } from '#libs/vault';
import type { HubOrLink, Satellite } from './tables.js';

export interface Row {
  readonly table: HubOrLink | Satellite;
  readonly values: { readonly hash_key: string; readonly [column: string]: unknown };
}

/** They add the columns that say which event a row came from. */
export interface RowMakers {
  readonly hub: (table: HubOrLink, hashKey: string, columns?: object) => Row;
  readonly satellite: (table: Satellite, hashKey: string, columns: object, hashdiff?: string) => Row;
}

export function makersFor(fact: Fact<object>): RowMakers {
  const loaded = { load_date: fact.time, record_source: fact.importRun ? `import:${fact.importRun}` : fact.source };
  const versioned = { revision: fact.revision, loaded_by: fact.agent, event_id: fact.id, ...loaded };
  return {
    hub: (table, hash_key, columns = {}) => ({ table, values: { hash_key, ...columns, ...loaded } }),
    satellite: (table, hash_key, columns, hashdiff = hashDiffOf(columns)) => ({
      table,
      values: { hash_key, hashdiff, ...columns, ...versioned },
    }),
  };
}

export function linkColumnsOf({ type, data }: LinkEvent): object {
  return type === 'LinkEnded'
    ? { ended: true }
    : { ordinal: data.order, ended: false, period: data.period, note: data.note };
}
