export { termOfEntity } from './known-entity.js';
export * from './lookup.js';
export { Lookups } from './lookups.js';
export { faultsOfService, PRESET_NAMES } from './services.js';
