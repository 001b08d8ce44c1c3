import type { ReadingOptions } from '#libs/vault';
import { firstBytes } from './content.js';
import { mostUnpackedFrom } from './limits.js';
import { whyPassedOver } from './other-kinds.js';
import { type Scratch, type Unpacked, unpack } from './packing/unpack.js';
import { type Entry, type ReadOptions, type Source, UnreadableFile } from './reader.js';
import { readingOf } from './readers.js';
import { vetted } from './vetting.js';

/** A file as it was delivered, of whatever kind and however packed. */
export class DeliveredFile {
  /** Once it has been read: the options as they were understood. The files of an archive each have their own. */
  understood?: ReadingOptions;

  constructor(
    private readonly content: { readonly source: Source; readonly bytes: number },
    private readonly options: ReadOptions,
    private readonly scratch: Scratch,
  ) {}

  /** Each file that is packed no further, and can be read until the next is asked for. */
  files(): AsyncGenerator<Unpacked> {
    const { source, bytes } = this.content;
    return unpack({ source, allowance: { bytes: mostUnpackedFrom(bytes) } }, this.scratch);
  }

  /** Throws `UnreadableFile`, except that a bad file in an archive is a rejection and does not stop the others. */
  async *entries(): AsyncGenerator<Entry> {
    for await (const unpacked of this.files()) {
      if (unpacked.file !== undefined || 'fault' in unpacked) {
        yield* this.entriesOfMember(unpacked);
        continue;
      }
      const reading = await readingOf(unpacked.source, this.options);
      this.understood = reading.options;
      for await (const entry of reading.entries()) yield vetted(entry);
    }
  }

  private async *entriesOfMember(member: Unpacked): AsyncGenerator<Entry> {
    const { file = '' } = member;
    try {
      if ('fault' in member) throw member.fault;
      const head = await firstBytes(member.source);
      const whyNot = whyPassedOver(file, head);
      if (whyNot) return yield { file, warning: `${whyNot} It was passed over.` };
      const reading = await readingOf(member.source, this.options);
      for await (const entry of reading.entries()) yield vetted({ ...entry, file });
    } catch (error) {
      if (!(error instanceof UnreadableFile)) throw error;
      yield { file, line: error.line, rejection: error.message };
    }
  }
}
