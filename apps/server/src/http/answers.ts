import { Readable } from 'node:stream';
import { StreamableFile } from '@nestjs/common';
import { create as createDisposition } from 'content-disposition';
import type { FastifyReply, FastifyRequest } from 'fastify';
import Negotiator from 'negotiator';
import type { Outcome } from '#libs/streams';
import { Refusal } from '#libs/vault';

/** What every write answers with. */
export interface Receipt {
  readonly id: string;
  readonly revision: number;
  readonly position: string;
  readonly changed: boolean;
}

/** The result of a command, and whether it made something new or only set it aside. */
export interface Written<Body extends Receipt = Receipt> {
  readonly effect: 'created' | 'held' | 'applied';
  readonly receipt: Body;
}

export function receiptOf(id: string, { revision, position, events }: Outcome<unknown, unknown>): Receipt {
  return { id, revision, position, changed: events.length > 0 };
}

/** For a command that makes something, unless it is there already. */
export function creation<Body extends Receipt>(receipt: Body): Written<Body> {
  return { effect: receipt.changed ? 'created' : 'applied', receipt };
}

export function httpStatusOf({ effect }: Written): number {
  return { created: 201, held: 202, applied: 200 }[effect];
}

export function answer<Body extends Receipt>(reply: FastifyReply, written: Written<Body>): Body {
  reply.status(httpStatusOf(written));
  return written.receipt;
}

/** For an object or an entity, or for the receipt of a write to one. */
export function withEtag<Body extends { revision: number }>(reply: FastifyReply, body: Body): Body {
  reply.header('ETag', `"${body.revision}"`);
  return body;
}

/** Aborts once nobody waits for the answer, so that long work on it can stop. */
export function leavingOf(reply: FastifyReply): AbortSignal {
  const leaving = new AbortController();
  reply.raw.once('close', () => leaving.abort());
  return leaving.signal;
}

export function preferredOf<MediaType extends string>(
  header: string | undefined,
  offered: readonly MediaType[],
): MediaType | undefined {
  // Of the parameters, only the weight makes a difference here.
  const accept = header?.replace(/;\s*(?!q=)[\w-]+=("[^"]*"|[^;,]*)/gi, '') || '*/*';
  const chosen = new Negotiator({ headers: { accept } }).mediaType([...offered]);
  return offered.find((type) => type === chosen);
}

/** Chooses by `Accept`. The first on offer is the default. */
export function negotiate<MediaType extends string>(
  request: FastifyRequest,
  reply: FastifyReply,
  offered: readonly MediaType[],
): MediaType {
  const mediaType = preferredOf(request.headers.accept, offered);
  if (!mediaType) throw new Refusal('not-acceptable', `This can be had as ${offered.join(', ')}.`);
  reply.type(`${mediaType}; charset=utf-8`);
  return mediaType;
}

/** Enough for the server to make the next piece while the client works on the last. */
const READ_AHEAD_BYTES = 2 * 2 ** 20;

/**
 * An answer that is made only as fast as the client takes it, and not at all for HEAD. If the making fails, the
 * connection is cut, so that no client can take a part for the whole.
 */
export function streamed(
  request: FastifyRequest,
  chunks: AsyncIterable<string | Buffer>,
  options?: { type?: string; disposition?: string },
): StreamableFile {
  return new StreamableFile(
    Readable.from(request.method === 'HEAD' ? [] : chunks, { objectMode: false, highWaterMark: READ_AHEAD_BYTES }),
    options,
  );
}

/** The name is given in ASCII too, which is all that curl reads. A browser would decode a `%20` there. */
export function dispositionOf(fileName: string, type: 'attachment' | 'inline' = 'attachment'): string {
  return createDisposition(fileName, { type, fallback: fileName.replace(/[^ -~]|\\|%(?=[\da-fA-F]{2})/gu, '_') });
}
