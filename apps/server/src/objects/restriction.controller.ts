import { Controller, Delete, Headers, Param, Put, Query, Res } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { type Receipt, withEtag } from '../http/answers.js';
import { Allow, type Caller, TheCaller } from '../http/authentication.js';
import { Documented, EXAMPLE, HonoursIfMatch, receiptExample } from '../http/openapi.js';
import { IdPipe, Reason } from '../http/parameters.js';
import { type Submission, Submitted } from '../http/submission.js';
import { ChangeRestriction, Restriction } from './restrict-object.js';

@ApiTags('Objects')
@Controller('v1/objects/:id/restriction')
export class RestrictionController {
  constructor(private readonly commands: CommandBus) {}

  @Put()
  @Allow('admin', 'curator')
  @HonoursIfMatch()
  @Documented('Hide an object and its files from the public', {
    description: 'To all but its insiders it is then an object that does not exist. No new description lifts that.',
    example: receiptExample(EXAMPLE.object),
  })
  async impose(
    @TheCaller() caller: Caller,
    @Param('id', IdPipe) id: string,
    @Submitted(Restriction) restriction: Submission<Restriction>,
    @Res({ passthrough: true }) reply: FastifyReply,
    @Headers('if-match') ifMatch?: string,
  ): Promise<Receipt> {
    return withEtag(
      reply,
      await this.commands.execute(new ChangeRestriction(caller, id, { impose: restriction.accept() }, ifMatch)),
    );
  }

  @Delete()
  @Allow('admin', 'curator')
  @HonoursIfMatch()
  @Documented('Lift a restriction', { example: receiptExample(EXAMPLE.object) })
  async lift(
    @TheCaller() caller: Caller,
    @Param('id', IdPipe) id: string,
    @Query() lift: Reason,
    @Res({ passthrough: true }) reply: FastifyReply,
    @Headers('if-match') ifMatch?: string,
  ): Promise<Receipt> {
    return withEtag(reply, await this.commands.execute(new ChangeRestriction(caller, id, { lift }, ifMatch)));
  }
}
