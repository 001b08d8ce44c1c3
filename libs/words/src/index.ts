export * from './collation.js';
export * from './folding.js';
export * from './inflection.js';
export * from './languages.js';
export * from './tokens.js';
