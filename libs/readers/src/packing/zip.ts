import type { FileHandle } from 'node:fs/promises';
import { crc32 } from 'node:zlib';
import { type Entry as ZipEntry, fromFdPromise, getFileNameLowLevel, type ZipFile } from 'yauzl';
import { errorCodeOf, messageOf } from '#libs/errors';
import { toStorable } from '#libs/vault';
import { beginsWith } from '../content.js';
import { MOST_FILES_IN_ARCHIVE } from '../limits.js';
import { type Source, UnreadableFile } from '../reader.js';

export const isZip = (head: Buffer): boolean => beginsWith(head, 'PK\x03\x04') || beginsWith(head, 'PK\x05\x06');

export interface Member {
  /** Only ever shown. Nothing is written under it. */
  readonly name: string;
  readonly bytes: number;
  readonly source: Source;
}

/** A zip archive is read from its end, so it is copied to a file first. */
export class Zip {
  private constructor(private readonly file: FileHandle) {}

  static async open(source: Source, scratch: FileHandle): Promise<Zip> {
    try {
      for await (const chunk of source()) await scratch.writeFile(chunk);
      return new Zip(scratch);
    } catch (error) {
      await scratch.close();
      throw error;
    }
  }

  /** Its files in the order in which they were packed, without the folders. */
  async *members(): AsyncGenerator<Member> {
    try {
      const zip = await fromFdPromise(this.file.fd, { autoClose: false, decodeStrings: false });
      if (zip.entryCount > MOST_FILES_IN_ARCHIVE)
        throw new UnreadableFile(`it holds more than ${MOST_FILES_IN_ARCHIVE} files. Pack them in several archives.`);
      for await (const entry of zip.eachEntry()) {
        const name = getFileNameLowLevel(entry.generalPurposeBitFlag, entry.fileNameRaw, entry.extraFields, false);
        if (name.endsWith('/')) continue;
        yield { name: toStorable(name), bytes: entry.uncompressedSize, source: () => contentOf(zip, entry) };
      }
    } catch (error) {
      throw asDamage(error);
    }
  }

  close(): Promise<void> {
    return this.file.close();
  }
}

async function* contentOf(zip: ZipFile, entry: ZipEntry): AsyncGenerator<Buffer> {
  if (!entry.canDecodeFileData())
    throw new UnreadableFile(
      'it is encrypted, or packed by another method than Deflate. Pack it again as a plain zip.',
    );
  try {
    let checksum = 0;
    for await (const chunk of (await zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
    if (checksum !== entry.crc32) throw new Error('its checksum is wrong');
  } catch (error) {
    throw asDamage(error);
  }
}

/** The library's complaints have no code, unlike those of the disk. */
function asDamage(error: unknown): unknown {
  const isDamage = !(error instanceof UnreadableFile) && (errorCodeOf(error)?.startsWith('Z_') ?? true);
  const why = messageOf(error).replace(/\..*/s, '');
  return isDamage ? new UnreadableFile(`the zip data is damaged or cut short (${why}). Pack it again.`) : error;
}
