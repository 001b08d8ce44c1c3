// Nothing here loads the parser or Comunica, which only workers do.
export { SparqlEngine, type SparqlRequest } from './engine.js';
export type { SparqlLimits } from './limits.js';
export { type Dataset, noUpdates } from './question.js';
export { type SparqlResult, TABLE_MEDIA_TYPES } from './results/formats.js';
