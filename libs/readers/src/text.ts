import { TextDecoder } from 'node:util';
import { firstBytes } from './content.js';
import { type Source, UnreadableFile } from './reader.js';

/** How files begin that are no text, or whose text this release cannot read. The bytes are written as Latin-1. */
const OTHER_KINDS: readonly [string, string][] = [
  ['PK\x03\x04', 'a zip archive or an XLSX or ODS workbook'],
  ['\xD0\xCF\x11\xE0', 'an XLS workbook'],
  ['%PDF', 'a PDF document'],
  ['\xFF\xFE\x00\x00', 'UTF-32 text'],
  ['\x00\x00\xFE\xFF', 'UTF-32 text'],
];

const BYTE_ORDER_MARKS: readonly [string, string][] = [
  ['\xEF\xBB\xBF', 'utf-8'],
  ['\xFF\xFE', 'utf-16le'],
  ['\xFE\xFF', 'utf-16be'],
];

/** What the file marks counts first, then what the user says. A code page is never guessed. */
export async function encodingOf(
  source: Source,
  chosen?: string,
  declared?: string,
): Promise<{ encoding: string; warning?: string }> {
  return { encoding: await markedOrChosen(source, chosen, declared) };
}

async function markedOrChosen(source: Source, chosen?: string, declared?: string): Promise<string> {
  const head = (await firstBytes(source, 512)).toString('latin1', 0, 512);
  const kind = OTHER_KINDS.find(([start]) => head.startsWith(start))?.[1];
  if (kind) throw new UnreadableFile(`this is ${kind}. Save it as CSV in UTF-8.`);

  const marked = BYTE_ORDER_MARKS.find(([mark]) => head.startsWith(mark))?.[1];
  if (marked) return marked;
  if (chosen === undefined) return unmarkedUtf16(head) ?? (declared ? knownEncoding(declared) : 'utf-8');

  const encoding = knownEncoding(chosen);
  if (!encoding.startsWith('utf-') && (await isPlainlyUtf8(source))) {
    throw new UnreadableFile(`the text is UTF-8, and reading it as ${encoding} would garble it. Leave --encoding out.`);
  }
  return encoding;
}

/** Text in a code page that goes beyond ASCII is all but never valid UTF-8. */
async function isPlainlyUtf8(source: Source): Promise<boolean> {
  let goesBeyondAscii = false;
  try {
    for await (const text of textOf(source, 'utf-8')) goesBeyondAscii ||= /\P{ASCII}/u.test(text);
  } catch (error) {
    if (error instanceof UnreadableFile) return false;
    throw error;
  }
  return goesBeyondAscii;
}

/** In UTF-16, every other byte of Latin text is zero. */
function unmarkedUtf16(head: string): string | undefined {
  const zerosAt = (parity: number): number =>
    head.split('').filter((byte, i) => byte === '\0' && i % 2 === parity).length;
  if (zerosAt(1) > head.length / 8) return 'utf-16le';
  return zerosAt(0) > head.length / 8 ? 'utf-16be' : undefined;
}

function knownEncoding(name: string): string {
  try {
    return new TextDecoder(name).encoding;
  } catch {
    throw new UnreadableFile(
      `"${name}" is not a known encoding. Try utf-8, utf-16le, windows-1250, windows-1252 or iso-8859-2.`,
    );
  }
}

/** The file as text, with every kind of line end turned into a line feed. */
export async function* textOf(source: Source, encoding: string): AsyncGenerator<string> {
  const decoder = new TextDecoder(encoding, { fatal: true });
  let line = 1;
  let heldBack = '';
  const decode = (bytes?: Buffer): string => {
    try {
      return decoder.decode(bytes, { stream: !!bytes });
    } catch {
      const readable =
        new TextDecoder(encoding)
          .decode(bytes)
          .replace(/^\uFFFD+/, '')
          .split('\uFFFD')[0] ?? '';
      const advice =
        'Name its encoding with --encoding, such as windows-1250 (Central Europe) or windows-1252 (Western Europe).';
      throw new UnreadableFile(
        `the text is not valid ${encoding.toUpperCase()}. ${advice}`,
        line + countLines(withLineFeeds(readable)),
      );
    }
  };

  for await (const bytes of source()) {
    const decoded = heldBack + decode(bytes);
    // The line feed that belongs to a last carriage return may open the next chunk.
    heldBack = /\r{1,2}$/.exec(decoded.slice(-2))?.[0] ?? '';
    const text = withLineFeeds(decoded.slice(0, decoded.length - heldBack.length));
    line += countLines(text);
    yield text;
  }
  yield withLineFeeds(heldBack + decode());
}

function withLineFeeds(text: string): string {
  return text.replace(/\r\r\n|\r\n?/g, '\n');
}

/** How many line feeds the text holds. */
export function countLines(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}
