export * from './bulk.js';
export * from './connect.js';
export * from './errors.js';
