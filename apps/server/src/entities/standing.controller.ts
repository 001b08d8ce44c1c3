import { Controller, Headers, HttpCode, Param, Post, Res } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { type Receipt, withEtag } from '../http/answers.js';
import { type Caller, Providers, TheCaller } from '../http/authentication.js';
import { Documented, EXAMPLE, HonoursIfMatch, receiptExample } from '../http/openapi.js';
import { IdPipe } from '../http/parameters.js';
import { type Submission, Submitted } from '../http/submission.js';
import { DeprecateEntity, Deprecation } from './deprecate-entity.js';
import { EntityMerger, MergeEntity } from './merge-entity.js';
import { Reasoned, RestoreEntity } from './restore-entity.js';

@ApiTags('Entities')
@Controller('v1/entities/:id')
export class StandingController {
  constructor(private readonly commands: CommandBus) {}

  @Post('merge')
  @HttpCode(200)
  @Providers()
  @HonoursIfMatch()
  @Documented('Merge an entity into another', {
    description: 'It then redirects there. The caller must keep the vocabularies of both.',
    example: receiptExample(EXAMPLE.entity),
  })
  async merge(
    @TheCaller() caller: Caller,
    @Param('id', IdPipe) id: string,
    @Submitted(EntityMerger) body: Submission<EntityMerger>,
    @Res({ passthrough: true }) reply: FastifyReply,
    @Headers('if-match') ifMatch?: string,
  ): Promise<Receipt> {
    return withEtag(reply, await this.commands.execute(new MergeEntity(caller, id, body.accept(), ifMatch)));
  }

  @Post('deprecate')
  @HttpCode(200)
  @Providers()
  @HonoursIfMatch()
  @Documented('Deprecate an entity', {
    description: 'It can still be read, and is no longer matched.',
    example: receiptExample(EXAMPLE.entity),
  })
  async deprecate(
    @TheCaller() caller: Caller,
    @Param('id', IdPipe) id: string,
    @Submitted(Deprecation, { required: false }) body: Submission<Deprecation>,
    @Res({ passthrough: true }) reply: FastifyReply,
    @Headers('if-match') ifMatch?: string,
  ): Promise<Receipt> {
    return withEtag(reply, await this.commands.execute(new DeprecateEntity(caller, id, body.accept(), ifMatch)));
  }

  @Post('restore')
  @HttpCode(200)
  @Providers()
  @HonoursIfMatch()
  @Documented('Restore an entity', {
    description: 'It takes back a merger or a deprecation.',
    example: receiptExample(EXAMPLE.entity),
  })
  async restore(
    @TheCaller() caller: Caller,
    @Param('id', IdPipe) id: string,
    @Submitted(Reasoned, { required: false }) body: Submission<Reasoned>,
    @Res({ passthrough: true }) reply: FastifyReply,
    @Headers('if-match') ifMatch?: string,
  ): Promise<Receipt> {
    return withEtag(reply, await this.commands.execute(new RestoreEntity(caller, id, body.accept(), ifMatch)));
  }
}
