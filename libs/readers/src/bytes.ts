import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { type Source, UnreadableFile } from './reader.js';

const GZIP = Buffer.from([0x1f, 0x8b]);

/** A file's content, unpacked if it is gzipped. */
export async function* contentOf(source: Source): AsyncGenerator<Buffer> {
  if (!(await firstBytes(source(), 2)).subarray(0, 2).equals(GZIP)) return yield* source();
  try {
    // The pipeline's error also reaches whoever reads its last stream, which is where it is handled.
    yield* pipeline(source(), createGunzip({ chunkSize: 65_536 }), () => undefined);
  } catch (error) {
    const isDamage = error instanceof Error && 'code' in error && String(error.code).startsWith('Z_');
    throw isDamage
      ? new UnreadableFile(`the gzip data is damaged or cut short (${error.message}). Pack the file again.`)
      : error;
  }
}

/** At least that many, unless the content is shorter. */
export async function firstBytes(content: AsyncIterable<Buffer>, count: number): Promise<Buffer> {
  let bytes = Buffer.alloc(0);
  for await (const chunk of content) {
    bytes = Buffer.concat([bytes, chunk]);
    if (bytes.length >= count) break;
  }
  return bytes;
}
