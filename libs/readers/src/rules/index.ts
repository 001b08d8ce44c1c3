export * from './core-rules.js';
export * from './selector.js';
export * from './shape.js';
