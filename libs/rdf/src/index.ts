export * from './serialise.js';
export * from './terms.js';
export * from './turtle.js';
