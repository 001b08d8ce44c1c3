import { createReadStream } from 'node:fs';
import type { Originals } from '#libs/originals';
import { DeliveredFile, type SourceRecord, UnreadableFile } from '#libs/readers';
import type { Arrival } from './arrival.js';

export interface DepositedRecord {
  readonly record?: SourceRecord;
  /** The rest of a sentence about the file. */
  readonly fault?: string;
  readonly warnings: string[];
}

/** Reads the one record of a deposit as an import would. */
export function recordIn({ open, actual: { bytes } }: Arrival, originals: Originals): Promise<DepositedRecord> {
  return open(async (localFile = '') => {
    const file = new DeliveredFile({ source: () => createReadStream(localFile), bytes }, {}, () => originals.scratch());
    const warnings: string[] = [];
    const refused = (fault: string): DepositedRecord => ({ fault, warnings });
    let found: SourceRecord | undefined;
    try {
      for await (const { record, rejection, warning } of file.entries()) {
        if (rejection) return refused(`cannot be taken as a record: ${rejection.replace(/\.$/, '')}`);
        if (record && found)
          return refused('holds more than one record, and a deposit is for one object. Import it instead');
        if (warning && warnings.length < 100) warnings.push(warning);
        found ??= record;
      }
    } catch (error) {
      if (!(error instanceof UnreadableFile)) throw error;
      return refused(`cannot be read as a record: ${error.message.replace(/\.$/, '')}`);
    }
    return found ? { record: found, warnings } : refused('holds no record of an object');
  });
}
