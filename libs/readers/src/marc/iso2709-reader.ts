import { isAscii } from 'node:buffer';
import { LARGEST_RECORD, MIB } from '../limits.js';
import { type Entry, type Reader, type Source, UnreadableFile } from '../reader.js';
import { type Finding, identified } from '../xml/standard.js';
import { type Encoding, isUnicode, MARC_8, Marc8Evidence, namedEncoding, UTF_8 } from './encoding.js';
import { findingOf } from './finding.js';
import { type Frame, framesOf, parseRecord, withoutFiller } from './iso2709.js';

const LEADER_AND_DIRECTORY = /^[\d ]{5,8}[a-z][ -~]{18}(?:\w{3}\d{9}){2}/;
/** Where a directory ends and a subfield follows. It tells a file whose first leader is damaged. */
// oxlint-disable-next-line no-control-regex
const END_OF_DIRECTORY = /^(?!\s*[<[{])[^]*?\w{3}\d{9}\x1E[^\x1F]*\x1F/;

const UNKNOWN_ENCODING =
  'the record is neither UTF-8 nor, by its accents, MARC-8. Name its encoding with --encoding, such as ' +
  'windows-1250 (Central Europe), windows-1252 (Western Europe) or marc-8.';

export const iso2709Reader: Reader = {
  names: ['marc', 'marc-iso2709', 'iso2709'],

  recognises(head) {
    const written = withoutFiller(head).toString('latin1');
    return LEADER_AND_DIRECTORY.test(written) || END_OF_DIRECTORY.test(written);
  },

  async open(source, { format = 'marc-iso2709', encoding }) {
    const chosen = encoding === undefined ? undefined : namedEncoding(encoding);
    return { options: { format, encoding }, entries: () => entriesOf(source, new Encodings(source, chosen)) };
  },
};

async function* entriesOf(source: Source, encodings: Encodings): AsyncGenerator<Entry> {
  const told = new Set<Encoding>([UTF_8]);
  let recordNumber = 0;
  for await (const frame of framesOf(source)) {
    const encoding = frame.bytes ? await encodings.of(frame.bytes) : UTF_8;
    const finding = findingIn(frame, encoding, ++recordNumber === 1);
    if (recordNumber === 1) yield { choice: 'read as MARC 21 in ISO 2709.' };
    if (encoding && !told.has(encoding) && frame.bytes && !isAscii(frame.bytes)) {
      told.add(encoding);
      yield { choice: `records that are not in UTF-8 are read as ${encoding.name}.` };
    }
    yield identified({ recordNumber, ...finding });
  }
  if (recordNumber === 0) throw new UnreadableFile('the file is empty.');
}

function findingIn({ bytes, isTerminated }: Frame, encoding: Encoding | undefined, isFirst: boolean): Finding {
  if (!bytes) return { rejection: `the record is longer than ${LARGEST_RECORD / MIB} MiB.` };
  const record = parseRecord(bytes, (encoding ?? UTF_8).decode);
  const isWhole = isTerminated || (!('fault' in record) && bytes.toString('latin1').trimEnd().endsWith('\x1E'));
  if (!isWhole && isFirst) {
    const isMarc = iso2709Reader.recognises(bytes);
    throw new UnreadableFile(isMarc ? 'the file is cut short: it ends within record 1.' : 'this is not ISO 2709.');
  }
  if (!isWhole)
    return { rejection: 'the file is cut short: this record and any after it are lost, so send it again whole.' };
  if ('fault' in record) return { rejection: `the record is damaged: ${record.fault}.` };
  return encoding ? findingOf(record) : { rejection: UNKNOWN_ENCODING };
}

/** One record has too few accents to tell MARC-8 from a code page, so the file is sampled when that is first asked. */
class Encodings {
  private isMarc8?: Promise<boolean>;

  constructor(
    private readonly source: Source,
    private readonly chosen?: Encoding,
  ) {}

  /** Nothing if it is in a code page that has not been named. */
  async of(record: Buffer): Promise<Encoding | undefined> {
    if (isUnicode(record, this.chosen)) return UTF_8;
    if (this.chosen) return this.chosen;
    return isAscii(record) || (await (this.isMarc8 ??= this.sample())) ? MARC_8 : undefined;
  }

  private async sample(): Promise<boolean> {
    const evidence = new Marc8Evidence();
    for await (const { bytes } of framesOf(this.source)) {
      if (bytes && !isUnicode(bytes) && evidence.add(bytes).isEnough) break;
    }
    return evidence.isPlausible;
  }
}
