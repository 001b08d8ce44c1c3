export { boundsOf, spansOf } from './bounds.js';
export { type Bounds, centuriesOf, firstDayOf, firstMomentOf, lastMomentOf } from './calendar.js';
export * from './instants.js';
