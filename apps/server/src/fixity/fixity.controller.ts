import { Controller, Get, HttpCode, Param, Post, Query, Res } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { FIXITY_STREAM } from '#libs/vault';
import { leavingOf, type Receipt } from '../http/answers.js';
import { Allow, type Caller, Insiders, TheCaller } from '../http/authentication.js';
import { Documented, EXAMPLE, listExample, receiptExample } from '../http/openapi.js';
import { IdPipe, ListParameters } from '../http/parameters.js';
import { CheckObjectFixity, type FixityReport } from './check-object.js';
import { BeginFixityRound, type FixityJson, ReadFixity } from './rounds.js';

const { object, agent, time, sha256 } = EXAMPLE;
const file = { name: 'front.tif', sha256 };

@ApiTags('Files')
@Controller('v1')
export class FixityController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Post('objects/:id/fixity')
  @HttpCode(200)
  @Insiders()
  @Documented("Check an object's files and links now", {
    example: { ...receiptExample(object), ok: true, items: [{ ...file, outcome: 'success' }] },
  })
  check(
    @TheCaller() caller: Caller,
    @Param('id', IdPipe) id: string,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<FixityReport> {
    return this.commands.execute(new CheckObjectFixity(caller, id, leavingOf(reply)));
  }

  @Post('fixity')
  @HttpCode(202)
  @Allow('admin', 'archivist')
  @Documented('Check every stored file', {
    statuses: { 202: 'A round has begun, or one was under way.' },
    example: receiptExample(FIXITY_STREAM),
  })
  begin(@TheCaller() caller: Caller): Promise<Receipt> {
    return this.commands.execute(new BeginFixityRound(caller));
  }

  @Get('fixity')
  @Allow('admin', 'archivist')
  @Documented('Show the newest round of checks, and the files that failed their last', {
    example: {
      round: { agent, beganAt: time, result: { objects: 120, files: 960, failures: 1, endedAt: time } },
      nextRoundAt: '2025-06-29T14:30:00.000Z',
      ...listExample({ object, file, why: 'is missing', checkedAt: time }),
    },
  })
  read(@Query() paging: ListParameters): Promise<FixityJson> {
    return this.queries.execute(new ReadFixity(paging));
  }
}
