import { isAscii, isUtf8 } from 'node:buffer';
import type { Source } from '../reader.js';

/** A run of letters and of bytes beyond ASCII. */
export interface Word {
  readonly bytes: Buffer;
  readonly line: number;
}

/** What the bytes beyond ASCII of a whole file say of it. */
export interface Survey {
  /** How many characters are plainly UTF-8, and how many bytes cannot be. */
  readonly sound: number;
  readonly unsound: number;
  readonly firstSound?: Word;
  readonly firstUnsound?: Word;
  /** Different words: some for each byte, wherever in the file it first turns up. */
  readonly words: readonly Word[];
}

const WORDS_FOR_EACH_BYTE = 20;
const LONGEST_WORD = 60;
const WORD = new RegExp(`[A-Za-z\\x80-\\xFF]{1,${LONGEST_WORD}}[\\x80-\\xBF]{0,3}|\\r\\n?|\\n`, 'g');
const HIGH_BYTE = /[\x80-\xFF]/g;
/** Two letters of a code page may be valid UTF-8 by chance, as ÓŁ is, but then hardly ever for one of these. */
const COMMON_IN_UTF8 = /^[\u0300-\u030C\u00A0-\u017F\u0218-\u021B\u2010-\u20AC]+$|^[^\uFFFD]{3,}$/u;

/** Far quicker than a survey. */
export async function validityOf(source: Source): Promise<'ascii' | 'utf-8' | 'other'> {
  let validity: 'ascii' | 'utf-8' = 'ascii';
  for await (const piece of piecesOf(source)) {
    if (isAscii(piece)) continue;
    if (!isUtf8(piece)) return 'other';
    validity = 'utf-8';
  }
  return validity;
}

export async function surveyOf(source: Source): Promise<Survey> {
  const survey: { -readonly [Key in keyof Omit<Survey, 'words'>]: Survey[Key] } = { sound: 0, unsound: 0 };
  const sample = new WordSample();
  let line = 1;
  for await (const piece of piecesOf(source)) {
    for (const [text] of piece.toString('latin1').matchAll(WORD)) {
      if (text[0] === '\n' || text[0] === '\r') line++;
      if (text.search(HIGH_BYTE) < 0) continue;
      const word = { bytes: Buffer.from(text, 'latin1'), line };
      const { sound, unsound } = asUtf8(word);
      survey.sound += sound;
      survey.unsound += unsound;
      if (sound > 0) survey.firstSound ??= word;
      if (unsound > 0) survey.firstUnsound ??= word;
      sample.offer(text, word);
    }
  }
  return { ...survey, words: [...sample.words.values()] };
}

function asUtf8({ bytes }: Word): Pick<Survey, 'sound' | 'unsound'> {
  const beyondAscii = bytes.toString('utf8').replace(/[A-Za-z]/g, '');
  const kept = beyondAscii.replaceAll('\uFFFD', '');
  const unsound = isUtf8(bytes) ? 0 : beyondAscii.length - kept.length;
  return { sound: kept.length > unsound && COMMON_IN_UTF8.test(kept) ? kept.length : 0, unsound };
}

class WordSample {
  readonly words = new Map<string, Word>();
  private readonly counts = new Map<string, number>();

  offer(text: string, word: Word): void {
    if (this.words.has(text)) return;
    const scarce = text.match(HIGH_BYTE)?.find((byte) => (this.counts.get(byte) ?? 0) < WORDS_FOR_EACH_BYTE);
    if (scarce === undefined) return;
    this.counts.set(scarce, (this.counts.get(scarce) ?? 0) + 1);
    this.words.set(word.bytes.toString('latin1'), word);
  }
}

/** Cut so that no word, character or line end lies in two pieces. */
async function* piecesOf(source: Source): AsyncGenerator<Buffer> {
  let rest: Buffer = Buffer.alloc(0);
  for await (const chunk of source()) {
    const bytes = Buffer.concat([rest, chunk]);
    const end = endOfWholeWords(bytes);
    yield bytes.subarray(0, end);
    rest = bytes.subarray(end);
  }
  yield rest;
}

function endOfWholeWords(bytes: Buffer): number {
  const end = bytes.findLastIndex((byte) => byte < 0x41 && byte !== 0x0d) + 1;
  // Some scripts have no spaces, and then it is enough to keep a character whole.
  if (bytes.length - end < 4096) return end;
  const lastStart = bytes.subarray(-4).findLastIndex((byte) => byte < 0x80 || byte >= 0xc0);
  return lastStart < 0 ? bytes.length : bytes.length - 4 + lastStart;
}
