import { applyDecorators } from '@nestjs/common';
import { ApiBody, ApiConsumes } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { chunksOf, MIB } from '../http/body.js';
import { FILE } from './examples.js';

const LARGEST_FILE = 8192 * MIB;

/** The body is the file itself, whatever its `Content-Type`. */
export const TakesFile = (): MethodDecorator =>
  applyDecorators(
    ApiConsumes('text/csv', 'application/octet-stream'),
    ApiBody({ schema: { type: 'string', example: FILE } }),
  );

export const uploadOf = (request: FastifyRequest): AsyncIterable<Buffer> => chunksOf(request, LARGEST_FILE);
