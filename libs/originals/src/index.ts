export type { Incoming } from './incoming.js';
export { NotStored, Originals } from './originals.js';
export type { ByteRange } from './shelf.js';
