export * from './right.js';
export * from './standard.js';
