import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { errorCodeOf, messageOf } from '#libs/errors';
import { beginsWith } from '../content.js';
import { mostUnpackedFrom, SWELLS_TOO_MUCH } from '../limits.js';
import { type Source, UnreadableFile } from '../reader.js';

export const isGzip = (head: Buffer): boolean => beginsWith(head, '\x1F\x8B');

/** @param mostBytes what it may unpack to, however large it is */
export function gunzipped(source: Source, mostBytes: number): Source {
  return async function* () {
    const gunzip = createGunzip({ chunkSize: 65_536 });
    let bytes = 0;
    try {
      // The pipeline's error also reaches whoever reads its last stream, which is where it is handled.
      for await (const chunk of pipeline(source(), gunzip, () => undefined) as AsyncIterable<Buffer>) {
        bytes += chunk.length;
        if (bytes > Math.min(mostBytes, mostUnpackedFrom(gunzip.bytesWritten)))
          throw new UnreadableFile(SWELLS_TOO_MUCH);
        yield chunk;
      }
    } catch (error) {
      if (!errorCodeOf(error)?.startsWith('Z_')) throw error;
      throw new UnreadableFile(`the gzip data is damaged or cut short (${messageOf(error)}). Pack the file again.`);
    }
  };
}
