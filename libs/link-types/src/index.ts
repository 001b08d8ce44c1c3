export * from './classes.js';
export * from './declared.js';
export * from './places.js';
export * from './rings.js';
