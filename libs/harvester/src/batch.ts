import type { Readable } from 'node:stream';
import { ZipFile } from 'yazl';
import type { Response } from './response.js';

const FULL = { records: 5000, bytes: 32 * 2 ** 20 };

/** The pages that make one import, byte for byte as they came. */
export class Batch {
  private readonly pages: Buffer[] = [];
  private readonly identifiers = new Set<string>();
  private bytes = 0;

  get isEmpty(): boolean {
    return this.pages.length === 0;
  }

  /** A record that changes during a harvest comes twice. An import takes the first, so the second begins another. */
  canTake({ identifiers }: Response): boolean {
    const isFull = this.identifiers.size >= FULL.records || this.bytes >= FULL.bytes;
    return !isFull && !identifiers.some((identifier) => this.identifiers.has(identifier));
  }

  add({ bytes, identifiers }: Response): void {
    this.pages.push(bytes);
    this.bytes += bytes.length;
    for (const identifier of identifiers) this.identifiers.add(identifier);
  }

  zipped(): Readable {
    const zip = new ZipFile();
    this.pages.forEach((page, index) => zip.addBuffer(page, `page-${String(index + 1).padStart(4, '0')}.xml`));
    zip.end();
    return zip.outputStream as Readable;
  }
}
