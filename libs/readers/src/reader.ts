import type { Readable } from 'node:stream';
import { type Core, type ImportOptions, type JsonObject, type KeptFrom, Refusal } from '#libs/vault';

/** Opens the same bytes from their start each time that it is called. */
export type Source = () => Readable;

export type ReadOptions = Partial<Pick<ImportOptions, 'idColumn' | 'map' | 'split' | 'encoding'>>;

export interface SourceRecord {
  readonly localId: string;
  readonly core: Core;
  readonly record: JsonObject;
}

/** What stands at one line of a file: a record, a record that cannot be taken, or only something to tell. */
export interface Entry {
  readonly line: number;
  readonly record?: SourceRecord;
  readonly rejection?: string;
  readonly warning?: string;
}

export interface Reading {
  /** The options as they were understood. Given again, they read the file in the same way. */
  readonly options: Pick<ImportOptions, 'idColumn' | 'map' | 'split' | 'encoding'>;
  entries(): AsyncIterable<Entry>;
}

export interface Reader {
  readonly name: string;
  readonly kept: KeptFrom;
  open(source: Source, options: ReadOptions): Promise<Reading>;
}

/** Something wrong with a file as a whole. */
export class UnreadableFile extends Refusal {
  constructor(
    message: string,
    readonly line?: number,
  ) {
    super('unreadable-file', message);
  }
}
