import type { IncomingHttpHeaders } from 'node:http';
import { applyDecorators, type PipeTransform } from '@nestjs/common';
import { ApiBody, ApiConsumes } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { mediaTypeOf } from '#libs/file-formats';
import { type DeclaredFile, FILE_USES, type FileUse, normaliseFileName, Refusal, whyNoFileName } from '#libs/vault';
import { chunksOf, MIB, refuseIfForm } from '../http/body.js';
import { Digest, OneOf, Whole } from '../http/fields.js';

export const LARGEST_FILE = 256 * 1024 * MIB;

export const TakesBytes = (): MethodDecorator =>
  applyDecorators(
    ApiConsumes('application/octet-stream'),
    ApiBody({ schema: { type: 'string', format: 'binary', example: 'The bytes of the file' } }),
  );

export function bytesOf(request: FastifyRequest): AsyncIterable<Buffer> {
  refuseIfForm(request);
  return chunksOf(request, LARGEST_FILE);
}

export class FileNamePipe implements PipeTransform<string, string> {
  transform(name: string): string {
    const whyNot = whyNoFileName(name);
    if (whyNot) throw new Refusal('invalid-parameter', `The file's name ${whyNot}.`);
    return normaliseFileName(name);
  }
}

export class Declaration {
  @Digest({
    optional: true,
    description: 'The file is refused unless it has this SHA-256. `Repr-Digest` or `Content-Digest` does the same.',
  })
  sha256?: string;

  @Whole(0, LARGEST_FILE, { description: 'The file is refused unless it has this many bytes.' })
  size?: number;

  @OneOf(FILE_USES.filter((use) => use !== 'metadata'), {
    optional: true,
    description: 'A `thumbnail` stands for the object in lists. By default it is `data`.',
  })
  use?: FileUse;
}

export function declaredFileOf(
  name: string,
  { sha256, size, use = 'data' }: Declaration,
  headers: IncomingHttpHeaders,
): DeclaredFile {
  const digests = new Set([sha256?.toLowerCase() ?? [], digestsIn(headers)].flat());
  if (digests.size > 1) throw new Refusal('invalid-parameter', 'The request declares two different SHA-256 digests.');
  return { name, use, bytes: size, sha256: [...digests][0], mediaType: mediaTypeOf(headers['content-type']) };
}

/** RFC 9530, and the RFC 3230 that it replaces. A digest that cannot be checked must not seem to have been. */
function digestsIn(headers: IncomingHttpHeaders): string[] {
  return ['repr-digest', 'content-digest', 'digest'].flatMap((header) => {
    if (headers[header] === undefined) return [];
    const [, hex, base64 = ''] =
      /(?:^|,)\s*sha-?256=:?(?:([\da-f]{64})|([\w+/-]{43}=?)):?\s*(?:[,;]|$)/i.exec(String(headers[header])) ?? [];
    if (!hex && !base64)
      throw new Refusal('invalid-parameter', `The header ${header} must hold sha-256=:<the digest in base64>:.`);
    return hex?.toLowerCase() ?? Buffer.from(base64, 'base64').toString('hex');
  });
}
