export { rdfProjection } from './projection.js';
export { quadsOf } from './quad-store.js';
export { graphsOf } from './render.js';
export * from './serialise.js';
