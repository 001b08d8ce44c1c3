import { Controller, Get, Param, Res } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import type { Quality } from '#libs/vault';
import { leavingOf } from '../http/answers.js';
import { type Caller, Insiders, TheCaller } from '../http/authentication.js';
import { Documented } from '../http/openapi.js';
import { QUALITY } from './examples.js';
import { MeasureQuality } from './measure-quality.js';

@ApiTags('Imports')
@Controller('v1/institutions/:code/quality')
export class QualityController {
  constructor(private readonly queries: QueryBus) {}

  @Get()
  @Insiders()
  @Documented("Measure how well an institution's objects are described", {
    description: 'It reads each object that is not withdrawn. An import has the same report of its own records.',
    example: QUALITY,
  })
  measure(
    @TheCaller() caller: Caller,
    @Param('code') code: string,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Quality> {
    return this.queries.execute(new MeasureQuality(caller, code, leavingOf(reply)));
  }
}
