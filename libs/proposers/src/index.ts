export { faultsOfFields } from './fields.js';
export { Proposers } from './proposers.js';
export type { TaskStatus } from './status.js';
export type { Listed, ListedTask } from './task.js';
export { USUAL_MIN_SCORE } from './enrichment/tasks.js';
