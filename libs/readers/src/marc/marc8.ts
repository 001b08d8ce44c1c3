import { readFileSync } from 'node:fs';
import { shippedFile } from '#libs/release';

interface Character {
  readonly text: string;
  /** A mark comes before its letter in MARC-8, and after it in Unicode. */
  readonly isMark: boolean;
}

type CodeTables = ReadonlyMap<string, ReadonlyMap<number, Character>>;

const [ASCII, ANSEL, EACC] = ['B', 'E', '1'];
const ESCAPE = 0x1b;
const SPACE = 0x20;
const HIGH_BIT = 0x80;
export const UNDEFINED = '\uFFFD';

/** The short form, or the long one. In the long one, `)` or `-` gives the set the high bytes. */
const DESIGNATION = /^(?:([gbps])|(?=[$(,)-])\$?(?:[(,]|([)-]))?!?([0-~]))/;
const REFERENCE = /&#x([\dA-F]{4,6});/iy;

/** These mean the same under every set. The first two enclose what is not filed on. */
const CONTROLS: ReadonlyMap<number, string> = new Map([
  [0x88, '\u0098'],
  [0x89, '\u009C'],
  [0x8d, '\u200D'],
  [0x8e, '\u200C'],
]);

/** Unicode has one mark for a ligature or a double tilde, which the first half has given. */
const SECOND_HALVES = [0x6c, 0x7b];

let codeTables: CodeTables | undefined;

/** Reads one subfield, which begins in ASCII and ANSEL. A code that MARC-8 does not define gives U+FFFD. */
export function decodeMarc8(bytes: Buffer): string {
  let [text, marks] = ['', ''];
  for (const character of charactersOf(bytes)) {
    if (character.isMark) marks += character.text;
    else [text, marks] = [text + character.text + marks, ''];
  }
  return marks === '' ? text : `${text} ${marks}`;
}

function* charactersOf(bytes: Buffer): Generator<Character> {
  const written = bytes.toString('latin1');
  const sets = { low: ASCII, high: ANSEL };
  for (let at = 0; at < bytes.length;) {
    const byte = bytes.readUInt8(at);
    const [sequence, short, toHigh, final] = (byte === ESCAPE && DESIGNATION.exec(written.slice(at + 1, at + 5))) || [];
    if (sequence) {
      sets[toHigh ? 'high' : 'low'] = short === 's' ? ASCII : (short ?? final ?? ASCII);
      at += 1 + sequence.length;
      continue;
    }
    const set = byte < HIGH_BIT ? sets.low : sets.high;
    const [character, length] = (set === ASCII && referenceAt(written, at)) || codeAt(bytes, at, set);
    yield character;
    at += length;
  }
}

/** MARC-8 writes a character that it lacks as `&#x20AC;`. */
function referenceAt(written: string, at: number): [Character, number] | undefined {
  REFERENCE.lastIndex = at;
  const [reference, digits = ''] = REFERENCE.exec(written) ?? [];
  const point = parseInt(digits, 16);
  if (!reference || point > 0x10ffff || (point >= 0xd800 && point <= 0xdfff)) return undefined;
  return [{ text: String.fromCodePoint(point), isMark: false }, reference.length];
}

function codeAt(bytes: Buffer, at: number, set: string): [Character, number] {
  const byte = bytes.readUInt8(at);
  const control = byte <= SPACE && byte !== ESCAPE ? String.fromCharCode(byte) : CONTROLS.get(byte);
  if (control) return [{ text: control, isMark: false }, 1];
  if (set === ANSEL && SECOND_HALVES.includes(byte % HIGH_BIT)) return [{ text: '', isMark: true }, 1];

  const length = set === EACC && byte !== ESCAPE && at + 3 <= bytes.length ? 3 : 1;
  const code = bytes.readUIntBE(at, length) & 0x7f7f7f;
  return [(codeTables ??= readCodeTables()).get(set)?.get(code) ?? { text: UNDEFINED, isMark: false }, length];
}

function readCodeTables(): CodeTables {
  const { sets } = JSON.parse(readFileSync(shippedFile('vault-schema', 'marc8.json'), 'utf8')) as {
    sets: Record<string, { marks: string; runs: string[] }>;
  };
  const tables = Object.entries(sets).map(([set, { marks, runs }]) => {
    const digits = set === EACC ? 6 : 2;
    const characters = runs
      .flatMap((line) => line.split(' '))
      .flatMap((run) => {
        const first = parseInt(run.slice(0, digits), 16);
        return Array.from(run.slice(digits), (text, n) => [first + n, { text, isMark: marks.includes(text) }] as const);
      });
    return [set, new Map(characters)] as const;
  });
  return new Map(tables);
}
