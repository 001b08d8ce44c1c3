import { Controller, Get, Headers, Param, Put, Query, Res } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { ApiHeader, ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import type { Page } from '#libs/paging';
import { entityIdOf, schemeOf } from '#libs/vault';
import { answer, type Receipt, withEtag } from '../http/answers.js';
import { type Caller, Providers, TheCaller, TheVisitor, type Visitor } from '../http/authentication.js';
import { languagesIn } from '../http/languages.js';
import { Documented, EXAMPLE, HonoursIfMatch, listExample, receiptExample } from '../http/openapi.js';
import { IdPipe, ListParameters } from '../http/parameters.js';
import { type Submission, Submitted } from '../http/submission.js';
import type { EventJson } from '../objects/representations.js';
import { DescribeEntity, EntityRecord } from './describe-entity.js';
import { ENTITY_EVENT_EXAMPLE, ENTITY_EXAMPLE } from './examples.js';
import { ReadEntityHistory } from './read-entity-history.js';
import { EntityMoment, ReadEntity } from './read-entity.js';
import type { EntityJson } from './representation.js';

const READING = {
  description: "The label follows the rules of the key's institution, and then `Accept-Language`.",
  statuses: { 200: 'OK', 307: 'It has been merged, and `Location` leads to the entity that stands for it.' },
  example: ENTITY_EXAMPLE,
};

@ApiTags('Entities')
@Controller('v1')
export class EntitiesController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Put('vocabularies/:name/entities/:localId')
  @Providers()
  @HonoursIfMatch()
  @ApiHeader({
    name: 'if-none-match',
    required: false,
    description: '`*` makes it fail with 412 if the entity exists.',
  })
  @Documented('Register or describe an entity', {
    description: 'Sending what is already stored writes nothing.',
    statuses: { 201: 'The entity is new.', 200: 'The entity was known.' },
    example: receiptExample(EXAMPLE.entity),
  })
  async describe(
    @TheCaller() caller: Caller,
    @Param('name') scheme: string,
    @Param('localId') localId: string,
    @Submitted(EntityRecord) record: Submission<EntityRecord>,
    @Res({ passthrough: true }) reply: FastifyReply,
    @Headers('if-match') ifMatch?: string,
    @Headers('if-none-match') ifNoneMatch?: string,
  ): Promise<Receipt> {
    const command = new DescribeEntity(caller, { scheme, localId }, record, { ifMatch, ifNoneMatch });
    return withEtag(reply, answer(reply, await this.commands.execute(command)));
  }

  @Get('vocabularies/:name/entities/:localId')
  @Documented('Read an entity by its local ID', READING)
  readByLocalId(
    @TheVisitor() visitor: Visitor,
    @Param('name') scheme: string,
    @Param('localId') localId: string,
    @Query() moment: EntityMoment,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<EntityJson | undefined> {
    return this.read(visitor, entityIdOf(schemeOf(visitor.registry, scheme).name, localId), moment, reply);
  }

  @Get('entities/:id')
  @Documented('Read an entity, or its past', READING)
  async read(
    @TheVisitor() visitor: Visitor,
    @Param('id', IdPipe) id: string,
    @Query() moment: EntityMoment,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<EntityJson | undefined> {
    const languages = languagesIn(reply.request.headers['accept-language']);
    const found = await this.queries.execute(new ReadEntity(visitor, id, moment, languages));
    reply.header('Vary', [reply.getHeader('Vary') ?? [], 'Accept-Language'].flat().join(', '));
    if (!('survivor' in found)) return withEtag(reply, found);
    // A merger can be taken back, so no cache may keep the redirect for good.
    reply.status(307).header('Location', `/v1/entities/${found.survivor}`);
    return undefined;
  }

  @Get('entities/:id/history')
  @Documented("Read an entity's events, oldest first", { example: listExample(ENTITY_EVENT_EXAMPLE) })
  history(
    @TheVisitor() visitor: Visitor,
    @Param('id', IdPipe) id: string,
    @Query() paging: ListParameters,
  ): Promise<Page<EventJson>> {
    return this.queries.execute(new ReadEntityHistory(visitor, id, paging));
  }
}
