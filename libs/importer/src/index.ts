export type { Change, DryRun } from './dry-run.js';
export * from './importer.js';
export { ImportQueue } from './queue.js';
export { summaryOf } from './report.js';
export { RunIndex, type Scope, scopeOf } from './run-index.js';
export { FILES_FORMAT } from './files/listing.js';
