import { createReadStream } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { Readable } from 'node:stream';
import type { BucketAddress } from '#libs/addresses';
import { Unavailable } from '#libs/errors';

import { BUCKET, BucketClient, BucketRefusal, causeOf, elementIn } from './bucket-client.js';
import type { ByteRange, Shelf, Shelved } from './shelf.js';

/** S3 takes up to 10,000 parts, which makes 156 GiB. */
const PART_BYTES = 16 * 2 ** 20;

/** A bucket of S3 or of anything that speaks its protocol. */
export class Bucket implements Shelf {
  private readonly client: BucketClient;

  constructor(private readonly address: BucketAddress) {
    this.client = new BucketClient(address);
  }

  /** It asks for a list, for without the right to one S3 does not tell a missing file from a forbidden one. */
  async check(): Promise<void> {
    const query = { 'list-type': '2', 'max-keys': '1', prefix: this.address.prefix };
    await (await this.client.send('GET', undefined, { query })).arrayBuffer();
  }

  async has(path: string): Promise<boolean> {
    try {
      return (await this.client.send('HEAD', path)).ok;
    } catch (error) {
      if (error instanceof BucketRefusal && error.status === 404) return false;
      throw error;
    }
  }

  read(path: string, range?: ByteRange): Readable {
    return Readable.from(this.chunksOf(path, range), { objectMode: false });
  }

  async put(localFile: string, key: string, bytes: number): Promise<void> {
    if (bytes > PART_BYTES) return this.putInParts(localFile, key);
    await (await this.client.send('PUT', key, { body: await readFile(localFile) })).arrayBuffer();
  }

  async remove(path: string): Promise<void> {
    await (await this.client.send('DELETE', path)).arrayBuffer();
  }

  async *list(folder: string): AsyncGenerator<Shelved> {
    const prefix = `${this.address.prefix}${folder}/`;
    for (let after = prefix, isCut = true; isCut;) {
      const page = await (
        await this.client.send('GET', undefined, { query: { 'list-type': '2', prefix, 'start-after': after } })
      ).text();
      for (const item of page.split('<Contents>').slice(1)) {
        const name = elementIn(item, 'Key')?.split('/').at(-1);
        after = prefix + name;
        yield { path: `${folder}/${name}`, changedAt: new Date(elementIn(item, 'LastModified') ?? '') };
      }
      isCut = elementIn(page, 'IsTruncated') === 'true';
    }
  }

  /** A slow reader may outlast a connection, so a download that breaks off goes on from where it was. */
  private async *chunksOf(key: string, range?: ByteRange): AsyncGenerator<Buffer> {
    for (let offset = range?.start ?? 0; ;) {
      const [from, isPart] = [offset, offset > 0 || !!range];
      const response = await this.client.send('GET', key, {
        headers: isPart ? { range: `bytes=${from}-${range?.end ?? ''}` } : {},
      });
      try {
        if (isPart && response.status !== 206) throw new Error('the bucket does not resume a download');
        for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
          offset += chunk.length;
          yield Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
        }
        return;
      } catch (error) {
        if (offset === from) throw new Unavailable(BUCKET, causeOf(error));
        // A reader that stops is thrown into this generator too, and is no fault of the connection.
        if (!(error instanceof TypeError)) throw error;
      }
    }
  }

  private async putInParts(localFile: string, key: string): Promise<void> {
    const begun = await this.client.send('POST', key, { query: { uploads: '' } });
    const uploadId = elementIn(await begun.text(), 'UploadId') ?? '';
    try {
      const parts: string[] = [];
      for await (const body of createReadStream(localFile, { highWaterMark: PART_BYTES }) as AsyncIterable<Buffer>) {
        const partNumber = String(parts.length + 1);
        const { headers } = await this.client.send('PUT', key, { query: { partNumber, uploadId }, body });
        parts.push(`<Part><PartNumber>${partNumber}</PartNumber><ETag>${headers.get('etag')}</ETag></Part>`);
      }
      const body = Buffer.from(`<CompleteMultipartUpload>${parts.join('')}</CompleteMultipartUpload>`);
      // This one request can fail with the status 200.
      const outcome = await (await this.client.send('POST', key, { query: { uploadId }, body })).text();
      if (!elementIn(outcome, 'ETag')) throw new Unavailable(BUCKET, elementIn(outcome, 'Code') ?? 'no answer');
    } catch (error) {
      // The first failure is the one to tell of. Parts that stay behind are for the bucket's lifecycle rule.
      await this.client.send('DELETE', key, { query: { uploadId } }).catch(() => undefined);
      throw error;
    }
  }
}
