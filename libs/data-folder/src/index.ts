export * from './claim.js';
export * from './layout.js';
