// Published as `heritage-vault/client`. It imports nothing but Node, and what it exports is promised to stay.
export type { BatchOptions, BatchResult } from './batch.js';
export * from './errors.js';
export type { Answer, ClientOptions, Parameters, RequestOptions } from './exchange.js';
export type * from './types.js';
export * from './vault-client.js';
