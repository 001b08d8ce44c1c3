export * from './harvest.js';
