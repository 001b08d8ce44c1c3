import { decoderOf } from './encoding/decoders.js';
import { withoutMark } from './encoding/marks.js';
import type { Source } from './reader.js';

export { encodingOf } from './encoding/encoding-of.js';

/**
 * The file as text, with every kind of line end turned into a line feed. U+FFFD stands for each byte that the encoding
 * has no place for, and is left for the vetting of records to find.
 */
export async function* textOf(source: Source, encoding: string): AsyncGenerator<string> {
  const decode = decoderOf(encoding);
  let heldBack = '';
  for await (const bytes of withoutMark(source)()) {
    const decoded = heldBack + decode(bytes);
    // The line feed that belongs to a last carriage return may open the next chunk.
    heldBack = /\r{1,2}$/.exec(decoded.slice(-2))?.[0] ?? '';
    yield withLineFeeds(decoded.slice(0, decoded.length - heldBack.length));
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
