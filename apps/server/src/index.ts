export { recoverAdminKey } from './admin-key.js';
export type { FormatReceipt } from './formats/register-format.js';
export type { Problem } from './http/problems.js';
export type { ImportJson } from './imports/read-import.js';
export type { ReplayBegun } from './projections/replay-projection.js';
export * from './start-server.js';
export { withStoredRecord } from './open-record.js';
export * from './restore.js';
export { createLogger, type LogLevel } from './logger.js';
