export * from './hiding.js';
export * from './permissions.js';
export * from './secrets.js';
export * from './visibility.js';
export * from './visible-facts.js';
