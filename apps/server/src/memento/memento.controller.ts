import { Controller, Get, Headers, Param, Query, Req, Res } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { ApiHeader, ApiTags } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Vault } from '#libs/streams';
import { objectIriOf, Refusal, refuseIfWithdrawn } from '#libs/vault';
import { KnowsSessions, TheVisitor, type Visitor } from '../http/authentication.js';
import { Documented, EXAMPLE } from '../http/openapi.js';
import { IdPipe } from '../http/parameters.js';
import { OBJECT_EXAMPLE } from '../objects/examples.js';
import { ReadObject } from '../objects/read-object.js';
import { objectJson, type ObjectJson } from '../objects/representations.js';
import { Pages } from '../portal/frame/pages.js';
import { ObjectPages } from '../portal/objects/object-pages.js';
import { entityLabelsFor } from '../publishing/entity-labels.js';
import {
  chooseMediaType,
  represent,
  RESOURCE_EXAMPLES,
  RESOURCE_MEDIA_TYPES,
  ResourceParameters,
  SyntaxChoice,
} from '../publishing/representations.js';
import { ReadQuads } from '../rdf/read-quads.js';
import { renderNow } from '../rdf/render-now.js';
import { annotationServiceLink } from '../web-annotations/headers.js';
import { ReadTimeline } from './read-timeline.js';
import { httpDateOf, LINK_FORMAT, linksOfOriginal, parseAcceptDatetime } from './timeline.js';

const MEDIA_TYPES = [...RESOURCE_MEDIA_TYPES, 'application/json'] as const;
const TIME_MAP = `<${OBJECT_EXAMPLE.iri}/memento/1>; rel="first last memento"; datetime="${httpDateOf(EXAMPLE.time)}"`;

/** An object's IRI, and its past by RFC 7089. */
@ApiTags('Memento')
@Controller('id/object/:id')
export class MementoController {
  constructor(
    private readonly queries: QueryBus,
    private readonly vault: Vault,
    private readonly pages: Pages,
    private readonly objectPages: ObjectPages,
  ) {}

  @Get()
  @KnowsSessions()
  @ApiHeader({ name: 'accept-datetime', required: false, description: 'Such as `Mon, 31 Mar 2025 14:30:00 GMT`.' })
  @Documented("Follow an object's IRI", {
    statuses: { 200: 'The object as it is.', 302: 'With `Accept-Datetime`: the way to the memento then in force.' },
    example: OBJECT_EXAMPLE,
    others: RESOURCE_EXAMPLES,
  })
  async original(
    @TheVisitor() visitor: Visitor,
    @Param('id', IdPipe) id: string,
    @Query() { minPosition, format }: ResourceParameters,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
    @Headers('accept-datetime') wanted?: string,
  ): Promise<ObjectJson | string> {
    const { baseUrl } = visitor.registry;
    const iri = objectIriOf(baseUrl, id);
    const links = [...linksOfOriginal(iri), annotationServiceLink(baseUrl, id)];
    reply.headers({ Vary: 'Accept, Authorization, accept-datetime', Link: links.join(', ') });
    if (wanted !== undefined) {
      const time = parseAcceptDatetime(wanted);
      const { timeline } = await this.queries.execute(new ReadTimeline(visitor, id));
      const memento = timeline.inForceAt(time);
      reply
        .status(302)
        .headers({ Location: timeline.urlOf(memento), Link: [...links, ...timeline.linksAround(memento)].join(', ') });
      return '';
    }

    const mediaType = chooseMediaType(request, reply, MEDIA_TYPES, format);
    if (mediaType === 'application/json') return this.queries.execute(new ReadObject(visitor, id, {}));
    // The portal's links begin at the root of the host.
    if (mediaType === 'text/html' && !format && new URL(baseUrl).pathname === '/') {
      const visit = this.pages.visitOf(request, reply);
      return this.pages.render(visit, await this.objectPages.pageOf(visit, id));
    }
    const quads = await this.queries.execute(new ReadQuads(visitor, id, minPosition));
    const labels = mediaType === 'text/html' ? await entityLabelsFor(this.vault, visitor.registry, quads) : [];
    return represent({ iri, quads, labels }, mediaType, reply);
  }

  @Get('timemap')
  @Documented("List an object's mementos", { others: { [LINK_FORMAT]: TIME_MAP } })
  async timeMap(
    @TheVisitor() visitor: Visitor,
    @Param('id', IdPipe) id: string,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<string> {
    const { timeline } = await this.queries.execute(new ReadTimeline(visitor, id));
    reply
      .type(LINK_FORMAT)
      .header('Link', `<${timeline.iri}/timemap>; anchor="${timeline.iri}"; rel="timemap"; type="${LINK_FORMAT}"`);
    return timeline.timeMap;
  }

  @Get('memento/:revision')
  @Documented('Read an object as it was', {
    description: 'It leaves out what has since been hidden. The memento of a withdrawal answers 410.',
    example: OBJECT_EXAMPLE,
    others: RESOURCE_EXAMPLES,
  })
  async memento(
    @TheVisitor() visitor: Visitor,
    @Param('id', IdPipe) id: string,
    @Param('revision') revision: string,
    @Query() { format }: SyntaxChoice,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<ObjectJson | string> {
    const { timeline, past } = await this.queries.execute(new ReadTimeline(visitor, id));
    if (!/^\d+$/.test(revision) || Number(revision) > past.sight.object.revision) {
      throw new Refusal('not-found', `There is no such memento. ${timeline.iri}/timemap lists those that there are.`);
    }
    const mediaType = chooseMediaType(request, reply, MEDIA_TYPES, format);
    const memento = timeline.ofRevision(Number(revision));
    const links = [...linksOfOriginal(timeline.iri), ...timeline.linksAround(memento)];
    reply.headers({ 'Memento-Datetime': httpDateOf(memento.time), Link: links.join(', ') });

    const object = past.at(memento.revision);
    refuseIfWithdrawn(object);
    if (mediaType === 'application/json') return objectJson(object, past.sight);
    const quads = await renderNow(this.vault, visitor.registry, past.sight.publicPartOf(object));
    const labels = mediaType === 'text/html' ? await entityLabelsFor(this.vault, visitor.registry, quads) : [];
    return represent({ iri: timeline.iri, quads, labels }, mediaType, reply, { url: timeline.urlOf(memento) });
  }
}
