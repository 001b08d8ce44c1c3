import { MIB } from '../limits.js';

// docs/limits.md lists these for users.

export const LARGEST_WORKBOOK = 100 * MIB;
export const LARGEST_UNPACKED_WORKBOOK = 256 * MIB;

/** What the thread that reads a workbook may use. */
export interface Allowance {
  readonly mebibytes: number;
  /** Not counting the time in which it waits to be asked for more rows. */
  readonly seconds: number;
}

export const ALLOWANCE: Allowance = { mebibytes: 2048, seconds: 300 };

export const SAVE_AS_CSV = 'Save the sheet as CSV, which may be far larger.';
