import { createHash } from 'node:crypto';
import { Controller, Delete, Get, Headers, HttpCode, Options, Param, Post, Put, Query, Req, Res } from '@nestjs/common';
import { ApiBody, ApiExcludeEndpoint, ApiTags } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { ANNOTATION_CONTEXT, Container } from '#libs/web-annotation';
import { negotiate, withEtag } from '../http/answers.js';
import { Annotators, type Caller, TheCaller, TheVisitor, type Visitor } from '../http/authentication.js';
import { bodyOf, LARGEST_DOCUMENT } from '../http/body.js';
import { Whole } from '../http/fields.js';
import { keyIn } from '../http/idempotency.js';
import { Documented, EXAMPLE, HonoursIdempotencyKey } from '../http/openapi.js';
import { IdPipe } from '../http/parameters.js';
import { ANNOTATION_HEADERS, CONTAINER_HEADERS, MEDIA_TYPE } from './headers.js';
import { containerIriOf, type WebAnnotation } from './representation.js';
import { WebAnnotations } from './web-annotations.js';

class PageChoice {
  @Whole(0, 1, { description: '1 lists only the IRIs of the annotations. Left out, `Prefer` decides.' })
  iris?: number;

  @Whole(0, 1_000_000, { description: 'A page, rather than the container.' })
  page?: number;
}

const SENT = {
  '@context': ANNOTATION_CONTEXT,
  type: 'Annotation',
  motivation: 'commenting',
  body: { type: 'TextualBody', value: 'The old lighthouse' },
  target: 'https://images.example/xii-209.jpg#xywh=40,10,120,300',
};
const BASE = containerIriOf('https://vault.example', EXAMPLE.object);
const STORED = { ...SENT, id: BASE + EXAMPLE.annotation, created: EXAMPLE.time };
const CONTAINER = new Container(BASE, false, [STORED], (item) => item).description('Annotations on MNK XII-209', false);
const shown = (example: object): { others: Record<string, string> } => ({
  others: { 'application/ld+json': JSON.stringify(example) },
});
const TakesAnnotation = (): MethodDecorator => ApiBody({ schema: { type: 'object', example: SENT } });

@ApiTags('Web Annotation Protocol')
@Controller('annotations/:id')
export class WebAnnotationsController {
  constructor(private readonly annotations: WebAnnotations) {}

  @Get()
  @Documented("Read an object's Annotation Container", shown(CONTAINER))
  async container(
    @TheVisitor() visitor: Visitor,
    @Param('id', IdPipe) id: string,
    @Query() { iris, page }: PageChoice,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Buffer> {
    const [, included = ''] = /\binclude\s*=\s*"([^"]*)/i.exec(String(request.headers.prefer)) ?? [];
    const prefers = (name: string): boolean => included.includes(`#Prefer${name}`);
    const { container, sight } = await this.annotations.container(
      visitor,
      id,
      iris === undefined ? prefers('ContainedIRIs') : iris === 1,
    );
    const label = `Annotations on ${sight.object.institution} ${sight.object.localId}`;
    const document =
      page === undefined ? container.description(label, prefers('MinimalContainer')) : container.page(page);

    const text = JSON.stringify(document);
    chooseType(request, reply);
    reply.header('ETag', `"${createHash('sha256').update(text).digest('base64url')}"`);
    reply.headers(
      page === undefined
        ? { ...CONTAINER_HEADERS, 'Content-Location': container.iri }
        : { Allow: 'GET, HEAD, OPTIONS' },
    );
    return Buffer.from(text);
  }

  @Options()
  @HttpCode(200)
  @ApiExcludeEndpoint()
  containerOptions(@Res({ passthrough: true }) reply: FastifyReply): void {
    reply.headers(CONTAINER_HEADERS);
  }

  @Post()
  @Annotators()
  @HonoursIdempotencyKey()
  @TakesAnnotation()
  @Documented('Create a Web Annotation', { statuses: { 201: '`Location` is its IRI.' }, ...shown(STORED) })
  async create(
    @TheCaller() caller: Caller,
    @Param('id', IdPipe) id: string,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
    @Headers('idempotency-key') key?: string,
  ): Promise<Buffer> {
    chooseType(request, reply);
    const created = await this.annotations.create(caller, id, await bodyOf(request, LARGEST_DOCUMENT), keyIn(key));
    return answerWith(created, reply.header('Location', created.document.id));
  }

  @Get(':annotationId')
  @Documented('Read a Web Annotation', shown(STORED))
  async read(
    @TheVisitor() visitor: Visitor,
    @Param('id', IdPipe) id: string,
    @Param('annotationId', IdPipe) annotation: string,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Buffer> {
    chooseType(request, reply);
    return answerWith(await this.annotations.read(visitor, id, annotation), reply);
  }

  @Options(':annotationId')
  @HttpCode(200)
  @ApiExcludeEndpoint()
  annotationOptions(@Res({ passthrough: true }) reply: FastifyReply): void {
    reply.headers(ANNOTATION_HEADERS);
  }

  @Put(':annotationId')
  @Annotators()
  @TakesAnnotation()
  @Documented('Replace a Web Annotation', {
    description: "`If-Match` takes the annotation's own ETag.",
    ...shown(STORED),
  })
  async replace(
    @TheCaller() caller: Caller,
    @Param('id', IdPipe) id: string,
    @Param('annotationId', IdPipe) annotation: string,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Buffer> {
    chooseType(request, reply);
    const sent = await bodyOf(request, LARGEST_DOCUMENT);
    return answerWith(await this.annotations.replace(caller, id, annotation, sent, request.headers['if-match']), reply);
  }

  @Delete(':annotationId')
  @HttpCode(204)
  @Annotators()
  @Documented('Retract a Web Annotation', { statuses: { 204: 'Its IRI gives 410 from now on.' } })
  remove(
    @TheCaller() caller: Caller,
    @Param('id', IdPipe) id: string,
    @Param('annotationId', IdPipe) annotation: string,
    @Headers('if-match') ifMatch?: string,
  ): Promise<void> {
    return this.annotations.remove(caller, id, annotation, ifMatch);
  }
}

/** The answer must be bytes, or Fastify adds a charset to the type that the protocol prescribes. */
function chooseType(request: FastifyRequest, reply: FastifyReply): void {
  if (negotiate(request, reply, ['application/ld+json', 'application/json']) !== 'application/json')
    reply.type(MEDIA_TYPE);
}

function answerWith(annotation: WebAnnotation, reply: FastifyReply): Buffer {
  reply.headers(ANNOTATION_HEADERS);
  return Buffer.from(JSON.stringify(withEtag(reply, annotation).document));
}
