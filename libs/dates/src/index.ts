export { boundsOf, spansOf } from './bounds.js';
export { type Bounds, centuriesOf, firstDayOf, firstMomentOf, isoDateOf, lastMomentOf } from './calendar.js';
export * from './instants.js';
