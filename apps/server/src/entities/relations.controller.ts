import { Controller, Delete, Headers, Param, Put, Res } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { answer, type Receipt, withEtag } from '../http/answers.js';
import { type Caller, Providers, TheCaller } from '../http/authentication.js';
import { Documented, EXAMPLE, HonoursIfMatch, receiptExample } from '../http/openapi.js';
import { IdPipe } from '../http/parameters.js';
import { type Submission, Submitted } from '../http/submission.js';
import { EndRelation } from './end-relation.js';
import { Relation, StateRelation } from './state-relation.js';

const EITHER_NAME = 'The type is a declared name or its inverse. The receipt is that of the entity that holds it.';

@ApiTags('Entities')
@Controller('v1/entities/:id/links/:type/:target')
export class RelationsController {
  constructor(private readonly commands: CommandBus) {}

  @Put()
  @Providers()
  @HonoursIfMatch()
  @Documented('State a relation between two entities', {
    description: EITHER_NAME,
    statuses: { 201: 'It is new.', 200: 'It was there already.' },
    example: receiptExample(EXAMPLE.entity),
  })
  async state(
    @TheCaller() caller: Caller,
    @Param('id', IdPipe) id: string,
    @Param('type') type: string,
    @Param('target', IdPipe) target: string,
    @Submitted(Relation, { required: false }) relation: Submission<Relation>,
    @Res({ passthrough: true }) reply: FastifyReply,
    @Headers('if-match') ifMatch?: string,
  ): Promise<Receipt> {
    const command = new StateRelation(caller, id, { type, target }, relation, ifMatch);
    const receipt = answer(reply, await this.commands.execute(command));
    return receipt.id === id ? withEtag(reply, receipt) : receipt;
  }

  @Delete()
  @Providers()
  @HonoursIfMatch()
  @Documented('End a relation between two entities', {
    description: EITHER_NAME,
    example: receiptExample(EXAMPLE.entity),
  })
  async end(
    @TheCaller() caller: Caller,
    @Param('id', IdPipe) id: string,
    @Param('type') type: string,
    @Param('target', IdPipe) target: string,
    @Res({ passthrough: true }) reply: FastifyReply,
    @Headers('if-match') ifMatch?: string,
  ): Promise<Receipt> {
    const receipt = await this.commands.execute(new EndRelation(caller, id, { type, target }, ifMatch));
    return receipt.id === id ? withEtag(reply, receipt) : receipt;
  }
}
