import { Controller, Delete, Get, Headers, Param, Put, Query, Res } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { ApiHeader, ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import type { Page } from '#libs/paging';
import { objectIdOf } from '#libs/vault';
import type { ListedLink } from '#projections/search';
import { answer, type Receipt, withEtag } from '../http/answers.js';
import { Allow, type Caller, KnowsSessions, TheCaller, TheVisitor, type Visitor } from '../http/authentication.js';
import { Documented, EXAMPLE, HonoursIfMatch, listExample, receiptExample } from '../http/openapi.js';
import { IdPipe, Reason } from '../http/parameters.js';
import { type Submission, Submitted } from '../http/submission.js';
import { DescribeObject, Description } from './describe-object.js';
import { OBJECT_EXAMPLE } from './examples.js';
import { LinkFilter, ListLinks } from './list-links.js';
import { ListObjects, ObjectFilter } from './list-objects.js';
import { Moment, ReadObject } from './read-object.js';
import type { ObjectJson } from './representations.js';
import { WithdrawObject } from './withdraw-object.js';

@ApiTags('Objects')
@Controller('v1')
export class ObjectsController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Put('institutions/:code/objects/:localId')
  @Allow('admin', 'curator', 'integrator')
  @HonoursIfMatch()
  @ApiHeader({
    name: 'if-none-match',
    required: false,
    description: '`*` makes it fail with 412 if the object exists.',
  })
  @Documented('Register or describe an object', {
    description: 'Sending what is already stored writes nothing. A withdrawn object is reinstated.',
    statuses: { 201: 'The object is new.', 200: 'The object was known.' },
    example: receiptExample(EXAMPLE.object),
  })
  async describe(
    @TheCaller() caller: Caller,
    @Param('code') code: string,
    @Param('localId') localId: string,
    @Submitted(Description) description: Submission<Description>,
    @Res({ passthrough: true }) reply: FastifyReply,
    @Headers('if-match') ifMatch?: string,
    @Headers('if-none-match') ifNoneMatch?: string,
  ): Promise<Receipt> {
    const written = await this.commands.execute(
      new DescribeObject(caller, { code, localId }, description, { ifMatch, ifNoneMatch }),
    );
    return withEtag(reply, answer(reply, written));
  }

  @Get('institutions/:code/objects/:localId')
  @Documented('Read an object by its local ID', { example: OBJECT_EXAMPLE })
  readByLocalId(
    @TheVisitor() visitor: Visitor,
    @Param('code') code: string,
    @Param('localId') localId: string,
    @Query() moment: Moment,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<ObjectJson> {
    return this.read(visitor, objectIdOf(code, localId), moment, reply);
  }

  @Get('objects')
  @Documented('List objects', { example: listExample(OBJECT_EXAMPLE) })
  list(@TheVisitor() visitor: Visitor, @Query() filter: ObjectFilter): Promise<Page<ObjectJson>> {
    return this.queries.execute(new ListObjects(visitor, filter));
  }

  @Get('objects/:id')
  @KnowsSessions()
  @Documented('Read an object, or its past', { example: OBJECT_EXAMPLE })
  async read(
    @TheVisitor() visitor: Visitor,
    @Param('id', IdPipe) id: string,
    @Query() moment: Moment,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<ObjectJson> {
    return withEtag(reply, await this.queries.execute(new ReadObject(visitor, id, moment)));
  }

  @Get('objects/:id/links')
  @Documented("List an object's links", {
    description: 'In both directions, to the objects that are public.',
    example: listExample({
      type: 'hasPart',
      order: 1,
      object: { id: EXAMPLE.object, institution: 'MNK', localId: 'XII/1', title: 'Letters' },
    }),
  })
  links(
    @TheVisitor() visitor: Visitor,
    @Param('id', IdPipe) id: string,
    @Query() filter: LinkFilter,
  ): Promise<Page<ListedLink>> {
    return this.queries.execute(new ListLinks(visitor, id, filter));
  }

  @Delete('objects/:id')
  @Allow('admin', 'curator', 'integrator')
  @HonoursIfMatch()
  @Documented('Withdraw an object', {
    description: 'Reads then give 410. Archivists and admins keep its history.',
    example: receiptExample(EXAMPLE.object),
  })
  async withdraw(
    @TheCaller() caller: Caller,
    @Param('id', IdPipe) id: string,
    @Query() withdrawal: Reason,
    @Res({ passthrough: true }) reply: FastifyReply,
    @Headers('if-match') ifMatch?: string,
  ): Promise<Receipt> {
    return withEtag(reply, await this.commands.execute(new WithdrawObject(caller, id, withdrawal, ifMatch)));
  }
}
