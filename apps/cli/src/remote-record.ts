import { createInterface } from 'node:readline';
import { PassThrough, Readable } from 'node:stream';
import type { Seal, Step } from '#libs/audit';
import { type EventLines, readLines, type Scope, type VaultRecord } from '#libs/backup';
import { Refused } from '#libs/client';
import type { Client } from './client.js';

const NDJSON = 'application/x-ndjson';

/** The log and the originals, reached through the API. */
export class RemoteRecord implements VaultRecord {
  constructor(private readonly client: Client) {}

  async *verify(scope: Scope): AsyncGenerator<Step> {
    const { body } = await ('object' in scope
      ? this.client.open('GET', `/v1/objects/${scope.object}/verify`, { headers: { accept: NDJSON } })
      : this.client.open('POST', '/v1/verify', { headers: { accept: NDJSON }, body: JSON.stringify(scope) }));
    for await (const line of createInterface({ input: Readable.from(body) })) yield JSON.parse(line) as Step;
  }

  seal(): Promise<Seal> {
    return this.client.get('/v1/seal');
  }

  async events(): Promise<{ count: number; pages: AsyncIterable<EventLines> }> {
    const { headers, body } = await this.client.open('GET', '/v1/log', { headers: { accept: NDJSON } });
    return { count: Number(headers['event-count']), pages: readLines(body) };
  }

  async original(sha256: string): Promise<AsyncIterable<Buffer> | 'missing' | 'redacted'> {
    try {
      return (
        await this.client.open('GET', `/v1/originals/${sha256}`, { headers: { accept: 'application/octet-stream' } })
      ).body;
    } catch (error) {
      const code = error instanceof Refused && error.problem.code;
      if (code === 'not-found' || code === 'redacted') return code === 'redacted' ? code : 'missing';
      // The server has the file, and could not read it.
      if (code === 'internal') return new PassThrough().destroy(error as Error).on('error', () => undefined);
      throw error;
    }
  }
}
