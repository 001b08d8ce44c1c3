import { Readable } from 'node:stream';
import { StreamableFile } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import parseRange from 'range-parser';
import { UNKNOWN_TYPE } from '#libs/file-formats';
import type { ByteRange } from '#libs/originals';
import { type Original, Refusal } from '#libs/vault';
import { dispositionOf } from '../http/answers.js';

export type Download =
  | { readonly link: string }
  | (Original & { readonly name: string; readonly mediaType: string; readonly read: (range?: ByteRange) => Readable });

/** A browser shows these and can run nothing in them. */
const SHOWN = /^(image\/(jpeg|png|gif|webp|avif)|audio\/[\w.-]+|video\/[\w.-]+)$/;
/** These keep their type, as attachments. Any other might be taken for a page, a script or a style sheet. */
const NAMED = /^(image\/(?!svg)[\w.-]+|application\/(pdf|zip|gzip|json|xml)|text\/(plain|csv))$/;

/** Should a browser open a file after all, it is in an origin of its own, where nothing runs or loads. */
const SANDBOX = "sandbox; default-src 'none'; media-src 'self'; img-src 'self'; style-src 'unsafe-inline'";

export function sendDownload(
  request: FastifyRequest,
  reply: FastifyReply,
  download: Download,
): StreamableFile | undefined {
  if ('link' in download) return void reply.status(302).header('Location', download.link);
  const { name, mediaType, bytes, sha256 } = download;
  const etag = `"${sha256}"`;
  reply.headers({ ETag: etag, 'Accept-Ranges': 'bytes', 'Content-Security-Policy': SANDBOX });
  if (request.headers['if-none-match']?.includes(etag)) return void reply.status(304);

  const range = rangeOf(request, reply, bytes, etag);
  if (range) reply.status(206).header('Content-Range', `bytes ${range.start}-${range.end}/${bytes}`);
  reply.header('Repr-Digest', `sha-256=:${Buffer.from(sha256, 'hex').toString('base64')}:`);
  return new StreamableFile(request.method === 'HEAD' ? Readable.from([]) : download.read(range), {
    type: SHOWN.test(mediaType) || NAMED.test(mediaType) ? mediaType : UNKNOWN_TYPE,
    disposition: dispositionOf(name.replace(/.*\//, ''), SHOWN.test(mediaType) ? 'inline' : 'attachment'),
    length: range ? range.end - range.start + 1 : bytes,
  });
}

/** Several ranges, and a header that cannot be read, get the whole, as HTTP allows. */
function rangeOf({ headers }: FastifyRequest, reply: FastifyReply, bytes: number, etag: string): ByteRange | undefined {
  if (!headers.range || !/^bytes=(\d+-\d*|-\d+)$/.test(headers.range) || (headers['if-range'] ?? etag) !== etag)
    return undefined;
  // The parser takes a suffix that is longer than the file for no range at all.
  const ranges = parseRange(
    bytes,
    headers.range.replace(/(?<==-)\d+/, (suffix) => String(Math.min(Number(suffix), bytes))),
  );
  if (Array.isArray(ranges)) return ranges[0];
  reply.header('Content-Range', `bytes */${bytes}`);
  throw new Refusal('range-not-satisfiable', `The file has ${bytes} bytes.`);
}
