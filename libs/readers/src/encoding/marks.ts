import { firstBytes } from '../content.js';
import type { Source } from '../reader.js';

/** The bytes are written as Latin-1. That of UTF-32 begins like that of UTF-16, so it comes first. */
const BYTE_ORDER_MARKS: readonly [string, string][] = [
  ['\xEF\xBB\xBF', 'utf-8'],
  ['\xFF\xFE\0\0', 'utf-32le'],
  ['\0\0\xFE\xFF', 'utf-32be'],
  ['\xFF\xFE', 'utf-16le'],
  ['\xFE\xFF', 'utf-16be'],
];

const LONGEST_MARK = 4;

export function byteOrderMarkOf(head: Buffer): { encoding: string; length: number } | undefined {
  const found = BYTE_ORDER_MARKS.find(([mark]) => head.toString('latin1', 0, mark.length) === mark);
  return found && { encoding: found[1], length: found[0].length };
}

export function withoutMark(source: Source): Source {
  return async function* () {
    let toSkip = byteOrderMarkOf(await firstBytes(source, LONGEST_MARK))?.length ?? 0;
    for await (const chunk of source()) {
      yield chunk.subarray(toSkip);
      toSkip = Math.max(toSkip - chunk.length, 0);
    }
  };
}

/** In UTF-16 and UTF-32, the separators, digits and Latin letters have zeros in set places. */
export function wideEncodingOf(head: Buffer): string | undefined {
  const zerosAt = (place: number): number =>
    head.filter((byte, index) => byte === 0 && index % 4 === place).length / (head.length / 4);
  const [first = 0, second = 0, third = 0, fourth = 0] = [0, 1, 2, 3].map(zerosAt);
  if (third > 0.9 && fourth > 0.9 && first < 0.5) return 'utf-32le';
  if (first > 0.9 && second > 0.9 && fourth < 0.5) return 'utf-32be';
  const [even, odd] = [(first + third) / 2, (second + fourth) / 2];
  if (odd > 0.1 && odd > 4 * even) return 'utf-16le';
  return even > 0.1 && even > 4 * odd ? 'utf-16be' : undefined;
}
