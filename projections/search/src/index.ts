export type { Completion } from './completions.js';
export { FACET_ORDERS, type FacetBrowsing, type FacetCounts, type FacetValue } from './counts.js';
export type { Hit } from './document.js';
export * from './export.js';
export * from './listing.js';
export { type Sort, SORTS } from './ordering.js';
export { searchProjection } from './projection.js';
export * from './search.js';
export type { Snippet } from './snippets.js';
