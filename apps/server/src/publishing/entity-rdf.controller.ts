import { Controller, Get, Param, Query, Req, Res, type StreamableFile } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { ApiParam, ApiTags } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { RDF_MEDIA_TYPES, serialise, serialisePages } from '#libs/rdf';
import { entityIriOf, Refusal, schemeOf } from '#libs/vault';
import { ENTITY_GRAPH, exportOf, isIn, type Profile, PROFILES, whyNotAs } from '#projections/rdf';
import { negotiate, streamed } from '../http/answers.js';
import { TheVisitor, type Visitor } from '../http/authentication.js';
import { OneOf } from '../http/fields.js';
import { Documented } from '../http/openapi.js';
import { IdPipe, ViewParameters } from '../http/parameters.js';
import { RDF_EXAMPLES } from '../rdf/examples.js';
import { DescribeEntity } from './describe-entity.js';
import { Dumps } from './dumps.js';
import { ReadEntityGraph } from './read-entity-graph.js';
import {
  chooseMediaType,
  NodeParameters,
  represent,
  RESOURCE_EXAMPLES,
  RESOURCE_MEDIA_TYPES,
  SyntaxChoice,
} from './representations.js';

class EntityExport extends ViewParameters {
  @OneOf(PROFILES, { optional: true, description: 'One model alone. SKOS is for concepts, and FOAF for persons.' })
  as?: Profile;
}

class VocabularyExport {
  @OneOf(PROFILES, { optional: true, description: 'The model. The default is `skos`.' })
  as?: Profile;
}

const OR_MERGED = { 200: 'The entity.', 301: 'It has been merged. `Location` leads to the survivor.' };

/** Entities and their vocabularies as linked data. It holds only what is public, whoever asks. */
@ApiTags('Linked data')
@Controller()
export class EntityRdfController {
  constructor(
    private readonly queries: QueryBus,
    private readonly dumps: Dumps,
  ) {}

  @Get('id/entity/:id')
  @Documented("Follow an entity's IRI", {
    description: 'What refers to it comes in pages. `Link` has the next one.',
    statuses: OR_MERGED,
    others: RESOURCE_EXAMPLES,
  })
  async entity(
    @TheVisitor() { registry }: Visitor,
    @Param('id', IdPipe) id: string,
    @Query() { limit, cursor, format, minPosition }: NodeParameters,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<string> {
    const found = await this.queries.execute(
      new DescribeEntity(registry, id, { references: { limit, cursor }, minPosition }),
    );
    if ('survivor' in found)
      return redirect(reply, entityIriOf(registry.baseUrl, found.survivor), { format, minPosition });
    const mediaType = chooseMediaType(request, reply, RESOURCE_MEDIA_TYPES, format);
    return represent(found, mediaType, reply, { parameters: { limit, cursor, format } });
  }

  @Get(`id/entity/:id/${ENTITY_GRAPH}`)
  @Documented("Follow the IRI of an entity's graph", { others: RESOURCE_EXAMPLES })
  async graph(
    @TheVisitor() { registry }: Visitor,
    @Param('id', IdPipe) id: string,
    @Query() { format }: SyntaxChoice,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<string> {
    const quads = await this.queries.execute(new ReadEntityGraph(registry, id));
    const iri = `${entityIriOf(registry.baseUrl, id)}/${ENTITY_GRAPH}`;
    return represent({ iri, quads }, chooseMediaType(request, reply, RESOURCE_MEDIA_TYPES, format), reply);
  }

  @Get('v1/entities/:id/rdf')
  @Documented('Read an entity as CIDOC CRM, SKOS or FOAF', { statuses: OR_MERGED, others: RDF_EXAMPLES })
  async exportEntity(
    @TheVisitor() { registry }: Visitor,
    @Param('id', IdPipe) id: string,
    @Query() { as, minPosition }: EntityExport,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<string> {
    const found = await this.queries.execute(new DescribeEntity(registry, id, { minPosition }));
    if ('survivor' in found)
      return redirect(reply, `${registry.baseUrl}/v1/entities/${found.survivor}/rdf`, { as, minPosition });
    const whyNot = as && whyNotAs(as, found.class);
    if (whyNot) throw new Refusal('invalid-parameter', whyNot);
    const quads = found.quads.filter((quad) => !as || isIn(as, quad));
    return serialise(quads, negotiate(request, reply, RDF_MEDIA_TYPES));
  }

  @Get('v1/vocabularies/:name/rdf')
  @ApiParam({ name: 'name', example: 'people' })
  @Documented('Download a vocabulary as SKOS, CIDOC CRM or FOAF', {
    description: 'It is streamed as a dump is, and answers 503 while the view is behind.',
    others: RDF_EXAMPLES,
  })
  async exportVocabulary(
    @TheVisitor() { registry }: Visitor,
    @Param('name') name: string,
    @Query() { as = 'skos' }: VocabularyExport,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<StreamableFile> {
    const { baseUrl } = registry;
    const scheme = schemeOf(registry, name);
    const mediaType = negotiate(request, reply, RDF_MEDIA_TYPES);
    this.dumps.downloads.admit(request.raw, reply.raw);
    const pages = await this.dumps.pagesOfScheme(baseUrl, scheme, (db, ids) => exportOf(db, ids, as, baseUrl));
    return streamed(request, serialisePages(pages, mediaType), { type: `${mediaType}; charset=utf-8` });
  }
}

/** A merger can be taken back, so a cache must ask again. */
function redirect(reply: FastifyReply, url: string, parameters: Readonly<Record<string, string | undefined>>): string {
  const location = new URL(url);
  for (const [name, value] of Object.entries(parameters)) if (value) location.searchParams.set(name, value);
  reply.status(301).headers({ Location: location.href, 'Cache-Control': 'no-cache' });
  return '';
}
