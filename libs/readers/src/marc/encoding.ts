// Leader/09 is wrong in either direction too often to be believed, so the bytes of each record decide.
import { isAscii, isUtf8 } from 'node:buffer';
import { TextDecoder } from 'node:util';
import { UnreadableFile } from '../reader.js';
import { decodeMarc8, UNDEFINED } from './marc8.js';

export type Decode = (bytes: Buffer) => string;

export interface Encoding {
  readonly name: string;
  readonly decode: Decode;
}

export const UTF_8: Encoding = { name: 'UTF-8', decode: (bytes) => bytes.toString('utf8') };
export const MARC_8: Encoding = { name: 'MARC-8', decode: decodeMarc8 };

/** The encoding that `--encoding` names. */
export function namedEncoding(name: string): Encoding {
  if (/^(marc[-_ ]?8|ansel)$/i.test(name)) return MARC_8;
  const decoder = decoderOf(name);
  if (decoder.encoding === 'utf-8') return UTF_8;
  // Unless it streams, Node's decoder may take Windows-1252 for Latin-1.
  return { name: decoder.encoding, decode: (bytes) => decoder.decode(bytes, { stream: true }) + decoder.decode() };
}

function decoderOf(name: string): TextDecoder {
  const advice = 'Try marc-8, utf-8, windows-1250, windows-1252 or iso-8859-2.';
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(name);
  } catch {
    throw new UnreadableFile(`"${name}" is not a known encoding. ${advice}`);
  }
  if (decoder.encoding.startsWith('utf-16')) throw new UnreadableFile(`ISO 2709 cannot be in ${name}. ${advice}`);
  return decoder;
}

const count = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;
const claimsUnicode = (record: Buffer): boolean => record.toString('latin1', 9, 10) === 'a';

/** A few letters in a code page can be valid UTF-8 by chance, as `PÓŁ` is in Windows-1250. */
const SURELY_UTF_8 = 3;

/** Whether it is UTF-8, even with a few broken characters. */
export function isUnicode(record: Buffer, chosen?: Encoding): boolean {
  if (isAscii(record)) return claimsUnicode(record) && !record.includes('\x1B');
  const isValid = isUtf8(record);
  if (isValid && (claimsUnicode(record) || (!chosen && !record.includes('\x1B')))) return true;
  const text = record.toString('utf8');
  const broken = count(text, /\uFFFD/g);
  const whole = count(text, /\P{ASCII}/gu) - broken;
  return isValid ? whole >= SURELY_UTF_8 : claimsUnicode(record) && whole > broken;
}

/** Letters of romanised text for which Unicode has no composed form. */
const ROMANISED =
  /[rl]\u0325\u0304?|[lmn]\u0310|[hstz]\u0324|[cgs]\u0332|[īioptkz]\u0361|n\u0360|o\u031C|[dlt]\u0315|[āēīōū]\p{M}/giu;
const MOST_IMPLAUSIBLE = 0.2;
const SAMPLE = 500;

/**
 * Nearly any text in a code page is also valid MARC-8. It gives itself away by undefined codes, and by accents on
 * spaces and on letters that never take them.
 */
export class Marc8Evidence {
  private highBytes = 0;
  private implausible = 0;

  add(record: Buffer): this {
    const pieces = record.toString('latin1').split('\x1F');
    for (const piece of pieces.filter((each) => !each.includes('\x1B') && /\P{ASCII}/u.test(each))) {
      const text = decodeMarc8(Buffer.from(piece, 'latin1')).normalize('NFC').replace(ROMANISED, '');
      this.highBytes += count(piece, /\P{ASCII}/gu);
      this.implausible += count(text, /\p{M}/gu) + text.split(UNDEFINED).length - 1;
    }
    return this;
  }

  get isEnough(): boolean {
    return this.highBytes >= SAMPLE;
  }

  get isPlausible(): boolean {
    return this.implausible <= MOST_IMPLAUSIBLE * this.highBytes;
  }
}
