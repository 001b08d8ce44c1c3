export { reviewProjection } from './projection.js';
export * from './selection.js';
export { KINDS, type Kind, STATUSES, type Status } from './tables.js';
