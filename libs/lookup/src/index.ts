export * from './lookup.js';
export { Lookups } from './lookups.js';
