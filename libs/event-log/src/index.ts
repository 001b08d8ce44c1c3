export * from './chain.js';
export * from './event-log.js';
export * from './pages.js';
export { PostgresEventLog } from './postgres/postgres-event-log.js';
export { OverflowingLog } from './overflowing-log.js';
export { openEventStoreLog } from './eventstoredb/open.js';
export { Tail } from './tail.js';
