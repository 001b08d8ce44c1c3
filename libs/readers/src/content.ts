import type { Source } from './reader.js';

const HEAD_BYTES = 4096;

/** That many, unless the content is shorter. */
export async function firstBytes(source: Source, count = HEAD_BYTES): Promise<Buffer> {
  let bytes = Buffer.alloc(0);
  for await (const chunk of source()) {
    bytes = Buffer.concat([bytes, chunk]);
    if (bytes.length >= count) break;
  }
  return bytes.subarray(0, count);
}

export function beginsWith(head: Buffer, latin1: string): boolean {
  return head.toString('latin1', 0, latin1.length) === latin1;
}

/** Its ASCII, whatever the encoding, from the first mark that is not white space. Good for telling kinds of text apart. */
export function gistOf(head: Buffer): string {
  return head
    .toString('latin1')
    .replaceAll('\0', '')
    .replace(/^(?:\xEF\xBB\xBF|\xFF\xFE|\xFE\xFF|\s)+/, '');
}
