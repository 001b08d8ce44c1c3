import { Controller, Get, Param, Query, Req, Res } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Page } from '#libs/paging';
import { eventTypeOf, type LifecycleEvent, type PremisDocument, toPremisXml } from '#projections/premis';
import { negotiate } from '../http/answers.js';
import { Allow, type Caller, TheCaller, TheVisitor, type Visitor } from '../http/authentication.js';
import { Documented, EXAMPLE, listExample } from '../http/openapi.js';
import { IdPipe } from '../http/parameters.js';
import { EVENT_EXAMPLE, OBJECT_EXAMPLE } from '../objects/examples.js';
import { FindPremisEvents, PremisEventFilter } from './find-premis-events.js';
import { ReadPremis } from './read-premis.js';

const { id, iri, institution, localId } = OBJECT_EXAMPLE;
const EVENT: LifecycleEvent = {
  id: EVENT_EXAMPLE.id,
  type: eventTypeOf('mem'),
  dateTime: EXAMPLE.time,
  outcome: 'success',
  detail: 'Moved to the dataset Paintings',
  object: id,
  institution,
  revision: 3,
  agent: EXAMPLE.agent,
  software: 'heritage-vault/0.1.0',
};
const DOCUMENT: PremisDocument = {
  object: { id, iri, institution, localId },
  events: [EVENT],
  agents: [{ id: EXAMPLE.agent, identifierType: 'UUID', name: 'Collections system' }],
};

@ApiTags('PREMIS')
@Controller('v1')
export class PremisController {
  constructor(private readonly queries: QueryBus) {}

  @Get('objects/:id/premis')
  @Documented("Read an object's lifecycle as PREMIS 3", {
    example: DOCUMENT,
    others: { 'application/xml': toPremisXml(DOCUMENT) },
  })
  async read(
    @TheVisitor() visitor: Visitor,
    @Param('id', IdPipe) id: string,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<PremisDocument | string> {
    const document = await this.queries.execute(new ReadPremis(visitor, id));
    const mediaType = negotiate(request, reply, ['application/xml', 'text/xml', 'application/json']);
    return mediaType === 'application/json' ? document : toPremisXml(document);
  }

  @Get('premis/events')
  @Allow('admin', 'archivist')
  @Documented('Find lifecycle events across the vault', { example: listExample(EVENT) })
  find(@TheCaller() caller: Caller, @Query() filter: PremisEventFilter): Promise<Page<LifecycleEvent>> {
    return this.queries.execute(new FindPremisEvents(caller, filter));
  }
}
