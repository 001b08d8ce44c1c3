import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { type FileHandle, rm } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import type { Original } from '#libs/vault';
import { pathOnShelf, type Shelf } from './shelf.js';

/** A file on its way in. It can be read, and so judged, before it is kept. */
export class Incoming {
  /** How many have been written. */
  bytes = 0;
  private readonly hash = createHash('sha256');

  constructor(
    readonly path: string,
    private readonly file: FileHandle,
    private readonly shelf: Shelf,
  ) {}

  async write(chunk: Buffer): Promise<void> {
    this.hash.update(chunk);
    this.bytes += chunk.length;
    await this.file.writeFile(chunk);
  }

  async take(content: AsyncIterable<Buffer> | Iterable<Buffer>): Promise<this> {
    for await (const chunk of content) await this.write(chunk);
    return this;
  }

  read(): Readable {
    return createReadStream(this.path);
  }

  /** Of what has been written so far. */
  get sha256(): string {
    return this.hash.copy().digest('hex');
  }

  /**
   * Resolves once the file would survive a power cut, so that an event may refer to it.
   *
   * @param sha256 another than its own only for what is left of a damaged file
   */
  async keep(sha256 = this.sha256): Promise<Original> {
    return { ...(await this.keepAt(pathOnShelf(sha256))), sha256 };
  }

  async keepAt(path: string): Promise<Original> {
    const { sha256, bytes } = this;
    await this.shelf.put(this.path, path, bytes);
    return { sha256, bytes };
  }

  async discard(): Promise<void> {
    await this.file.close();
    await rm(this.path, { force: true });
  }
}
