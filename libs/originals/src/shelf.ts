import type { Readable } from 'node:stream';

/** Both ends count. */
export interface ByteRange {
  readonly start: number;
  readonly end: number;
}

export interface Shelved {
  readonly path: string;
  readonly changedAt: Date;
}

/** Where files lie for all processes to find. A path is one folder and a name, and holds nothing that a user wrote. */
export interface Shelf {
  /** Throws, with the cause, unless it can be used. */
  check(): Promise<void>;
  /** False means that the file is not there. A shelf that cannot be asked throws. */
  has(path: string): Promise<boolean>;
  /** Any failure comes from the stream. */
  read(path: string, range?: ByteRange): Readable;
  /** Resolves once the file would survive a power cut. It may take the local file away. */
  put(localFile: string, path: string, bytes: number): Promise<void>;
  /** A file that is not there needs no removing. */
  remove(path: string): Promise<void>;
  list(folder: string): AsyncIterable<Shelved>;
  /** Where this process can open the file by itself, if it can. */
  localFileOf?(path: string): string;
}

export const pathOnShelf = (sha256: string): string => `${sha256.slice(0, 2)}/${sha256}`;
