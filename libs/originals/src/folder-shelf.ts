import { createReadStream } from 'node:fs';
import { access, mkdir, open, readdir, rename, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Readable } from 'node:stream';
import { errorCodeOf } from '#libs/errors';
import { syncFolder } from '#libs/files';
import type { ByteRange, Shelf, Shelved } from './shelf.js';

const CHUNK = 2 ** 18;

const ifMissing =
  <Value>(value: Value) =>
  (error: unknown): Value | Promise<never> =>
    /^ENO(ENT|TDIR)$/.test(errorCodeOf(error) ?? '') ? value : Promise.reject(error);

/** A folder, which several processes may share. Files come to it from the same file system. */
export class FolderShelf implements Shelf {
  constructor(private readonly folder: string) {}

  /** It is not created, for it may be a share that has not been mounted. */
  check(): Promise<void> {
    return access(this.folder);
  }

  has(path: string): Promise<boolean> {
    return access(this.localFileOf(path)).then(() => true, ifMissing(false));
  }

  read(path: string, range?: ByteRange): Readable {
    return createReadStream(this.localFileOf(path), { ...range, highWaterMark: CHUNK });
  }

  async put(localFile: string, path: string): Promise<void> {
    const file = await open(localFile, 'r+');
    await file.sync().finally(() => file.close());
    const destination = this.localFileOf(path);
    await mkdir(dirname(destination), { recursive: true, mode: 0o700 });
    await rename(localFile, destination);
    for (const folder of [dirname(destination), this.folder]) await syncFolder(folder);
  }

  remove(path: string): Promise<void> {
    return rm(this.localFileOf(path)).catch(ifMissing(undefined));
  }

  async *list(folder: string): AsyncGenerator<Shelved> {
    for (const name of await readdir(this.localFileOf(folder)).catch(ifMissing([]))) {
      const path = `${folder}/${name}`;
      const found = await stat(this.localFileOf(path)).catch(ifMissing(undefined));
      if (found) yield { path, changedAt: found.mtime };
    }
  }

  localFileOf(path: string): string {
    return join(this.folder, path);
  }
}
