import { applyDecorators } from '@nestjs/common';
import { ApiBody, ApiConsumes } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { chunksOf, MIB, refuseIfForm } from '../http/body.js';
import { FILE } from './examples.js';

export const LARGEST_IMPORT = 8192 * MIB;

/** The body is the file itself, whatever its `Content-Type`. */
export const TakesFile = (): MethodDecorator =>
  applyDecorators(
    ApiConsumes('text/csv', 'application/octet-stream'),
    ApiBody({ schema: { type: 'string', example: FILE } }),
  );

export function uploadOf(request: FastifyRequest): AsyncIterable<Buffer> {
  refuseIfForm(request);
  return chunksOf(request, LARGEST_IMPORT);
}
