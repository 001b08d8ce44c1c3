export type * from './projection.js';
export { errandOf, type Means, type OutsideProjection } from './outside.js';
export { Projector } from './projector.js';
export type { ProjectionStatus, ReplayProgress } from './status.js';
export type { View } from './view.js';
export { hasViewsOfOtherLog } from './source.js';
export type { Difference, ReplayReport } from './reports.js';
export type { ReplayOrder } from './runner.js';
export type { Carrier, FormatUse } from './carriers.js';
