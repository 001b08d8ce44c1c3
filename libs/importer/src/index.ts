export * from './importer.js';
export { summaryOf } from './report.js';
