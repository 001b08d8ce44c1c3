// The structure of ISO 2709. Terminators count before lengths, which a change of encoding leaves wrong.
import { LARGEST_RECORD } from '../limits.js';
import type { Source } from '../reader.js';
import type { Decode } from './encoding.js';
import { type Field, LEADER_LENGTH, MarcRecord } from './record.js';

const [END_OF_RECORD, END_OF_FIELD, SUBFIELD] = ['\x1D', '\x1E', '\x1F'];
const ENTRY_LENGTH = 12;
/** Printable ASCII but for `&`, which is the same in every encoding, and most of any record. */
const PLAIN = /^[ -%'-~]*$/;
/** What lies between records and after the last: line breaks, padding, byte-order marks and DOS's end of file. */
// oxlint-disable-next-line no-control-regex
const FILLER = /^(?:[\0\t\n\r\x1A]|\xEF\xBB\xBF| (?! {0,4}[a-z]))+/;

export interface Frame {
  /** Nothing if the record is longer than the limit. */
  readonly bytes?: Buffer;
  readonly isTerminated: boolean;
}

export const withoutFiller = (bytes: Buffer): Buffer =>
  bytes.subarray(FILLER.exec(bytes.toString('latin1'))?.[0].length ?? 0);

/** The bytes of each record, without its terminator. */
export async function* framesOf(source: Source): AsyncGenerator<Frame> {
  let [pieces, length] = [[] as Buffer[], 0];
  const gather = (piece: Buffer): void => {
    length += piece.length;
    if (length <= LARGEST_RECORD) pieces.push(piece);
  };
  const take = (isTerminated: boolean): Frame[] => {
    const bytes = length <= LARGEST_RECORD ? withoutFiller(Buffer.concat(pieces)) : undefined;
    [pieces, length] = [[], 0];
    return bytes?.length === 0 ? [] : [{ bytes, isTerminated }];
  };

  for await (const chunk of source()) {
    let from = 0;
    for (let end = chunk.indexOf(END_OF_RECORD); end >= 0; end = chunk.indexOf(END_OF_RECORD, from)) {
      gather(chunk.subarray(from, end));
      yield* take(true);
      from = end + 1;
    }
    gather(chunk.subarray(from));
  }
  yield* take(false);
}

/** The record, or what is wrong with it. */
export function parseRecord(bytes: Buffer, decode: Decode): MarcRecord | { fault: string } {
  // Some programs give a length over 99,999 the digits that it needs.
  const written = bytes.toString('latin1').replace(/^\d+(?=\d{5}[a-z])/, '');
  const [head = '', ...contents] = written.split(END_OF_FIELD);
  if (contents.length === 0 || head.length < LEADER_LENGTH) return { fault: 'it has no leader and directory' };
  if (contents.at(-1)?.trim() === '') contents.pop();

  const directory = head.slice(LEADER_LENGTH);
  const tagged = byOffsets(directory, contents) ?? inOrder(directory, contents);
  if (!tagged) {
    const listed = Math.ceil(directory.length / ENTRY_LENGTH);
    return { fault: `its directory does not fit its fields (it lists ${listed}, and there are ${contents.length})` };
  }
  const text = (latin1: string): string => (PLAIN.test(latin1) ? latin1 : decode(Buffer.from(latin1, 'latin1')));
  const fields = tagged.map(([tag, content]) => fieldOf(tag, content, text));
  return new MarcRecord(head.slice(0, LEADER_LENGTH), fields);
}

type Tagged = [tag: string, content: string];

/** The fields may be stored in another order than the directory's, so its offsets count if all of them are right. */
function byOffsets(directory: string, contents: readonly string[]): Tagged[] | undefined {
  if (directory.length !== ENTRY_LENGTH * contents.length) return undefined;
  const unlisted = new Map<number, string>();
  let offset = 0;
  for (const content of contents) {
    unlisted.set(offset, content);
    offset += content.length + 1;
  }
  const tagged: Tagged[] = [];
  for (let at = 0; at < directory.length; at += ENTRY_LENGTH) {
    const start = Number(directory.slice(at + 7, at + ENTRY_LENGTH));
    const content = unlisted.get(start);
    if (content === undefined || !unlisted.delete(start)) return undefined;
    tagged.push([directory.slice(at, at + 3), content]);
  }
  return tagged;
}

/** An entry is wider than usual where its true length or offset did not fit. */
function inOrder(directory: string, contents: readonly string[]): Tagged[] | undefined {
  const isWidened = directory.length !== ENTRY_LENGTH * contents.length;
  let [at, offset] = [0, 0];
  const tagged = contents.map((content): Tagged => {
    const tag = directory.slice(at, at + 3);
    const numbers = String(content.length + 1).padStart(4, '0') + String(offset).padStart(5, '0');
    at += isWidened && directory.startsWith(numbers, at + 3) ? 3 + numbers.length : ENTRY_LENGTH;
    offset += content.length + 1;
    return [tag, content];
  });
  return at === directory.length && tagged.every(([tag]) => /^[ -~]{3}$/.test(tag)) ? tagged : undefined;
}

function fieldOf(tag: string, content: string, text: (latin1: string) => string): Field {
  const [lead = '', ...rest] = content.split(SUBFIELD);
  const isControl = rest.length === 0 && (tag.startsWith('00') || !/^\d+$/.test(tag));
  if (isControl) return { tag, value: text(content) };

  // Text that follows the indicators with no code has lost its `$a`.
  const pieces = lead.slice(2).trim() === '' ? rest : [`a${lead.slice(2)}`, ...rest];
  const subfields = pieces.filter(Boolean).map((piece) => {
    if (piece.charCodeAt(0) < 0x80) return { code: piece.charAt(0), value: text(piece.slice(1)) };
    // Where a letter stands in the place of the code, its bytes belong together.
    const [code = '', ...letters] = text(piece).normalize('NFC');
    return { code, value: letters.join('') };
  });
  return { tag, ind1: lead.charAt(0), ind2: lead.charAt(1), subfields };
}
