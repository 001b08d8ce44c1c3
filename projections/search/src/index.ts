export type { Hit } from './document.js';
export { searchProjection } from './projection.js';
export * from './search.js';
