import { csvReader } from './csv/csv-reader.js';
import type { Reader } from './reader.js';

export * from './reader.js';

/** The first is the default. */
export const READERS: readonly [Reader, ...Reader[]] = [csvReader];
