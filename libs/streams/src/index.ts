export type { Outcome } from './streams.js';
export { Vault } from './vault.js';
