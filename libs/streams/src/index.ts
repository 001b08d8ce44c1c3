export type { Outcome } from './streams.js';
export { Turns } from './turns.js';
export { Vault } from './vault.js';
