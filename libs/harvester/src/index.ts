export * from './harvest.js';
export { listOf, type ListRequest } from './list.js';
