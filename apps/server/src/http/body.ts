import type { FastifyRequest } from 'fastify';
import { Refusal } from '#libs/vault';

export const MIB = 2 ** 20;
export const LARGEST_DOCUMENT = 8 * MIB;

export function tooLarge(what: string, limit: number): Refusal {
  const size = limit < 1024 * MIB ? `${limit / MIB} MiB` : `${limit / MIB / 1024} GiB`;
  return new Refusal('too-large', `${what} may be ${size} at most.`);
}

/** No body is read before this is called, so none is read for a request that is refused at the door. */
export async function* chunksOf({ raw, headers }: FastifyRequest, limit: number): AsyncGenerator<Buffer> {
  if (Number(headers['content-length']) > limit) throw tooLarge('The body', limit);
  let bytes = 0;
  try {
    for await (const chunk of raw.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      if ((bytes += chunk.length) > limit) break;
      yield chunk;
    }
  } catch {
    throw new Refusal('unreadable', 'The body broke off.');
  } finally {
    // A client that is still sending would not see the answer.
    raw.resume();
  }
  if (bytes > limit) throw tooLarge('The body', limit);
}

export const isMultipartForm = ({ headers }: FastifyRequest): boolean =>
  /^multipart\/form-data/i.test(headers['content-type'] ?? '');

/** For a route whose body is a file, which would be stored with the form's envelope around it. */
export function refuseIfForm(request: FastifyRequest): void {
  if (isMultipartForm(request))
    throw new Refusal(
      'unsupported-media-type',
      'Send the bytes of the file as the body, as "curl -T" does, and not in a form.',
    );
}

export async function bodyOf(request: FastifyRequest, limit: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  for await (const chunk of chunksOf(request, limit)) chunks.push(chunk);
  return Buffer.concat(chunks);
}
