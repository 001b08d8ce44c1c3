export * from './document.js';
export * from './find-events.js';
export type { LifecycleEvent } from './lifecycle.js';
export { premisProjection } from './projection.js';
export * from './xml.js';
export { eventTypeOf } from './event-types.js';
