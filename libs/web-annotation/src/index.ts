export * from './container.js';
export * from './translation.js';
