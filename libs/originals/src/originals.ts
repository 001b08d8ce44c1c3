import { randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { type FileHandle, mkdir, open, readdir, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Readable } from 'node:stream';
import type { OriginalsAddress } from '#libs/addresses';
import { errorCodeOf, messageOf } from '#libs/errors';
import { fixityOf, scratchFile, syncFolder } from '#libs/files';
import type { Original } from '#libs/vault';
import { Bucket } from './bucket.js';
import { FolderShelf } from './folder-shelf.js';
import { Incoming } from './incoming.js';
import { Quarantine } from './quarantine.js';
import { type ByteRange, pathOnShelf, type Shelf } from './shelf.js';

type Named = Pick<Original, 'sha256'>;

const BEAT_MS = 60_000;
const ABANDONED_AFTER_MS = 10 * BEAT_MS;
const MOST_ATTEMPTS = 3;
const CHUNK = 2 ** 20;

/** Every attempt to copy a file into storage has failed. The message is the rest of a sentence about the file. */
export class NotStored extends Error {}

/** Delivered files, byte for byte, each under its SHA-256. Nothing is written, not even a folder, until one comes. */
export class Originals {
  readonly quarantine: Quarantine;
  private readonly incoming: string;

  /** @param folder takes files as they come in and, without another shelf, keeps them */
  constructor(
    private readonly folder: string,
    private readonly shelf: Shelf = new FolderShelf(folder),
  ) {
    this.incoming = join(folder, 'incoming');
    this.quarantine = new Quarantine(shelf, (work) => this.receive(work));
  }

  /** @param localFolder takes the files on their way to a bucket */
  static async at(address: OriginalsAddress, localFolder: string): Promise<Originals> {
    const originals =
      'folder' in address ? new Originals(address.folder) : new Originals(localFolder, new Bucket(address));
    await originals.shelf.check().catch((cause: unknown) => {
      throw new Error(`Cannot open the originals at ${address.url}: ${messageOf(cause)}.`, { cause });
    });
    return originals;
  }

  /** Lends the work an empty file, which is gone afterwards unless the work has kept it. */
  async receive<Result>(work: (incoming: Incoming) => Promise<Result>): Promise<Result> {
    await this.makeFolders();
    const path = join(this.incoming, randomUUID());
    const file = await open(path, 'wx', 0o600);
    const incoming = new Incoming(path, file, this.shelf);
    // This tells other processes that the file is in use. It takes many missed beats to lose it.
    const beat = setInterval(() => void file.utimes(new Date(), new Date()).catch(() => undefined), BEAT_MS);
    try {
      return await work(incoming);
    } finally {
      clearInterval(beat);
      await incoming.discard();
    }
  }

  /** Room on the same disk for what must not be held in memory. The caller closes it. */
  async scratch(): Promise<FileHandle> {
    await this.makeFolders();
    return scratchFile(this.incoming);
  }

  /** Lends the work as many such files as it asks for. */
  async withScratch<Result>(work: (scratch: () => Promise<FileHandle>) => Promise<Result>): Promise<Result> {
    const files: FileHandle[] = [];
    const lend = async (): Promise<FileHandle> => {
      const file = await this.scratch();
      files.push(file);
      return file;
    };
    return work(lend).finally(() => Promise.all(files.map((file) => file.close())));
  }

  has({ sha256 }: Named): Promise<boolean> {
    return this.shelf.has(pathOnShelf(sha256));
  }

  /** If the file is missing, the stream fails. */
  read({ sha256 }: Named, range?: ByteRange): Readable {
    return this.shelf.read(pathOnShelf(sha256), range);
  }

  /** Reads the stored copy through. */
  async holdsWhole(original: Named): Promise<boolean> {
    return (await this.has(original)) && (await fixityOf(this.read(original))).sha256 === original.sha256;
  }

  /**
   * Copies a file into storage and reads the copy back, up to three times. A sound copy that is there already is left
   * alone, and a damaged one is replaced.
   *
   * @returns what went wrong in each attempt before the one that succeeded, or nothing if no copy was needed
   */
  async store(content: string | Buffer, original: Original): Promise<string[] | undefined> {
    const failures: string[] = [];
    if (await this.holdsWhole(original).catch(() => false)) return undefined;
    while (failures.length < MOST_ATTEMPTS) {
      const failure = await this.copy(content, original).catch(
        (error: unknown) => errorCodeOf(error) ?? messageOf(error),
      );
      if (!failure) return failures;
      failures.push(failure);
    }
    throw new NotStored(
      `could not be copied into storage in ${MOST_ATTEMPTS} attempts (${[...new Set(failures)].join('; ')})`,
    );
  }

  /** Says what went wrong, if anything. */
  private copy(content: string | Buffer, original: Original): Promise<string | undefined> {
    return this.receive(async (incoming) => {
      const chunks = typeof content === 'string' ? createReadStream(content, { highWaterMark: CHUNK }) : [content];
      if ((await incoming.take(chunks)).sha256 !== original.sha256) return 'the file has changed in quarantine';
      await incoming.keep();
      return (await this.holdsWhole(original)) ? undefined : 'the copy differs from the file';
    });
  }

  /** Clears away what dead processes left half delivered. A file that has gone meanwhile needs no clearing. */
  async sweep(): Promise<void> {
    for (const name of await readdir(this.incoming).catch(() => [])) {
      const path = join(this.incoming, name);
      const touched = (await stat(path).catch(() => undefined))?.mtimeMs ?? Infinity;
      if (touched < Date.now() - ABANDONED_AFTER_MS) await rm(path, { force: true });
    }
  }

  private async makeFolders(): Promise<void> {
    if (await mkdir(this.incoming, { recursive: true, mode: 0o700 })) await syncFolder(dirname(this.folder));
  }
}
