import type { ReadingOptions } from '#libs/vault';
import { firstBytes } from './content.js';
import { mostUnpackedFrom } from './limits.js';
import { otherKindOf } from './other-kinds.js';
import { type Scratch, type Unpacked, unpack } from './packing/unpack.js';
import { type Entry, type Reading, type ReadOptions, type Source, UnreadableFile } from './reader.js';
import { READERS } from './readers.js';
import { vetted } from './vetting.js';

/** Notes that people and packing programs put beside the records. */
const NOTE =
  /(^|\/)(read_?me|licen[cs]e|bagit|bag-info|(tag)?manifest-\w+)(\.\w+)?$|\.(md|xsd|xslt?|dtd|html?|docx?|odt)$/i;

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
    return unpack({ source, mostBytes: mostUnpackedFrom(bytes) }, this.scratch);
  }

  /** Throws `UnreadableFile`, except that a bad file in an archive is a rejection and does not stop the others. */
  async *entries(): AsyncGenerator<Entry> {
    for await (const unpacked of this.files()) {
      if (unpacked.file !== undefined || 'fault' in unpacked) {
        yield* this.entriesOfMember(unpacked);
        continue;
      }
      const reading = await this.open(unpacked.source, await firstBytes(unpacked.source));
      this.understood = reading.options;
      for await (const entry of reading.entries()) yield vetted(entry);
    }
  }

  private async *entriesOfMember(member: Unpacked): AsyncGenerator<Entry> {
    const { file = '' } = member;
    try {
      if ('fault' in member) throw member.fault;
      const head = await firstBytes(member.source);
      const whyNot = NOTE.test(file) ? 'by its name, it holds no records.' : otherKindOf(head);
      if (whyNot) return yield { file, warning: `${whyNot} It was passed over.` };
      const reading = await this.open(member.source, head);
      for await (const entry of reading.entries()) yield vetted({ ...entry, file });
    } catch (error) {
      if (!(error instanceof UnreadableFile)) throw error;
      yield { file, line: error.line, rejection: error.message };
    }
  }

  private async open(source: Source, head: Buffer): Promise<Reading> {
    const { format } = this.options;
    const otherKind = otherKindOf(head);
    if (otherKind) throw new UnreadableFile(otherKind);
    const named = READERS.filter(({ names }) => format === undefined || names.includes(format));
    const reader = named.find((each) => each.recognises(head)) ?? named[0];
    if (!reader) throw new UnreadableFile(`this release cannot read ${format}.`);
    return reader.open(source, this.options);
  }
}
