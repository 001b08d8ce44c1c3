import { Controller, Get, Headers, Param, Post, Query, Req, Res, type StreamableFile } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { type Page, pageThrough } from '#libs/paging';
import { RDF_MEDIA_TYPES } from '#libs/rdf';
import {
  CSV_HEADER,
  EVENT_TYPES,
  type EventType,
  type Premis,
  type PremisEvent,
  toPremisCsvRows,
  toPremisRdf,
  toPremisXml,
} from '#projections/premis';
import { negotiate, streamed, withEtag } from '../http/answers.js';
import { Allow, type Caller, KnowsSessions, TheCaller, TheVisitor, type Visitor } from '../http/authentication.js';
import { keyIn } from '../http/idempotency.js';
import {
  Documented,
  EXAMPLE,
  HonoursIdempotencyKey,
  HonoursIfMatch,
  listExample,
  receiptExample,
} from '../http/openapi.js';
import { IdPipe, ListParameters } from '../http/parameters.js';
import { type Submission, Submitted } from '../http/submission.js';
import { PREMIS_EVENT_EXAMPLE, PREMIS_EXAMPLE, TURTLE_EXAMPLE } from './examples.js';
import { ExportPremisEvents, textOfExport } from './export-events.js';
import { FindPremisEvents, PremisEventFilter } from './find-events.js';
import { ReadMets } from './read-mets.js';
import { ReadPremis } from './read-premis.js';
import { type EventReceipt, NewPremisEvent, RecordPremisEvent } from './record-event.js';

const XML = ['application/xml', 'text/xml'] as const;
const DOCUMENTS = { 'application/xml': toPremisXml(PREMIS_EXAMPLE, ''), 'text/turtle': TURTLE_EXAMPLE };

@ApiTags('PREMIS')
@Controller('v1')
export class PremisController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Get('objects/:id/premis')
  @KnowsSessions()
  @Documented('Read an object with its events, agents and rights as PREMIS 3', {
    example: PREMIS_EXAMPLE,
    others: DOCUMENTS,
  })
  async read(
    @TheVisitor() visitor: Visitor,
    @Param('id', IdPipe) id: string,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Premis | string> {
    const { vaultId = '', baseUrl } = visitor.registry;
    const premis = await this.queries.execute(new ReadPremis(visitor, id));
    const mediaType = negotiate(request, reply, [...XML, 'application/json', ...RDF_MEDIA_TYPES]);
    if (mediaType === 'application/json') return premis;
    if (mediaType === 'application/xml' || mediaType === 'text/xml') return toPremisXml(premis, vaultId);
    return toPremisRdf(premis, baseUrl, mediaType);
  }

  @Get('objects/:id/mets')
  @KnowsSessions()
  @Documented('Export an object as METS, with its description, its files and their PREMIS', {
    others: { 'application/xml': '<mets xmlns="http://www.loc.gov/METS/" OBJID="XII-209">...</mets>' },
  })
  async mets(
    @TheVisitor() visitor: Visitor,
    @Param('id', IdPipe) id: string,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<string> {
    const mets = await this.queries.execute(new ReadMets(visitor, id));
    reply.type('application/xml; charset=utf-8');
    return mets;
  }

  @Post('objects/:id/premis/events')
  @Allow('admin', 'archivist', 'curator', 'integrator')
  @HonoursIfMatch()
  @HonoursIdempotencyKey()
  @Documented('Record what was done to an object outside the vault', {
    statuses: { 201: 'Its own time is kept apart from the time of recording.' },
    example: { ...receiptExample(PREMIS_EVENT_EXAMPLE.id), object: EXAMPLE.object },
  })
  async record(
    @TheCaller() caller: Caller,
    @Param('id', IdPipe) id: string,
    @Submitted(NewPremisEvent) event: Submission<NewPremisEvent>,
    @Res({ passthrough: true }) reply: FastifyReply,
    @Headers('if-match') ifMatch?: string,
    @Headers('idempotency-key') key?: string,
  ): Promise<EventReceipt> {
    const command = new RecordPremisEvent(caller, id, event, { ifMatch, idempotencyKey: keyIn(key) });
    return withEtag(reply, await this.commands.execute(command));
  }

  @Get('premis/events')
  @Allow('admin', 'archivist')
  @Documented('Find events across the vault, or export them', {
    description:
      'JSON comes a page at a time. CSV, XML and Turtle hold the whole selection, whatever `limit` and `cursor` say.',
    example: listExample(PREMIS_EVENT_EXAMPLE),
    others: { ...DOCUMENTS, 'text/csv': CSV_HEADER + toPremisCsvRows([PREMIS_EVENT_EXAMPLE]) },
  })
  async find(
    @TheCaller() caller: Caller,
    @Query() filter: PremisEventFilter,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Page<PremisEvent> | StreamableFile> {
    const mediaType = negotiate(request, reply, ['application/json', 'text/csv', ...XML, 'text/turtle']);
    if (mediaType === 'application/json') return this.queries.execute(new FindPremisEvents(caller, filter));

    const selected = await this.queries.execute(new ExportPremisEvents(caller, filter));
    return streamed(request, textOfExport(selected, mediaType, caller.registry));
  }

  @Get('premis/event-types')
  @Documented('List the event types of the Library of Congress', { example: listExample(PREMIS_EVENT_EXAMPLE.type) })
  types(@Query() paging: ListParameters): Page<EventType> {
    return pageThrough(EVENT_TYPES, paging);
  }
}
