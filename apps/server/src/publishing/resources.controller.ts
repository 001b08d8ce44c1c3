import { unescape } from 'node:querystring';
import { Controller, Get, Param, Query, Req, Res } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { ApiExcludeEndpoint, ApiParam, ApiTags } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { findScheme, schemeIriOf } from '#libs/vault';
import { TheVisitor, type Visitor } from '../http/authentication.js';
import { Documented } from '../http/openapi.js';
import { IdPipe } from '../http/parameters.js';
import { DescribeGraph } from './describe-graph.js';
import { DescribeNode } from './describe-node.js';
import {
  chooseMediaType,
  NodeParameters,
  represent,
  RESOURCE_EXAMPLES,
  RESOURCE_MEDIA_TYPES,
  ResourceParameters,
} from './representations.js';

/** All that lies under `/id/`, but for objects, their mementos and entities. */
@ApiTags('Linked data')
@Controller('id')
export class ResourcesController {
  constructor(private readonly queries: QueryBus) {}

  @Get('object/:id/:graph')
  @ApiParam({ name: 'graph', enum: ['core', 'links'] })
  @Documented("Follow the IRI of one of an object's graphs", { others: RESOURCE_EXAMPLES })
  async graph(
    @TheVisitor() visitor: Visitor,
    @Param('id', IdPipe) id: string,
    @Param('graph') name: string,
    @Query() { minPosition, format }: ResourceParameters,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<string> {
    const description = await this.queries.execute(new DescribeGraph(visitor, id, name, minPosition));
    return represent(description, chooseMediaType(request, reply, RESOURCE_MEDIA_TYPES, format), reply);
  }

  @Get('object/:id/annotation/:annotationId')
  @Documented("Follow the IRI of an annotation's graph", { others: RESOURCE_EXAMPLES })
  annotationGraph(
    @TheVisitor() visitor: Visitor,
    @Param('id', IdPipe) id: string,
    @Param('annotationId', IdPipe) annotation: string,
    @Query() parameters: ResourceParameters,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<string> {
    return this.graph(visitor, id, `annotation/${annotation}`, parameters, request, reply);
  }

  @Get(':kind/:key')
  @ApiParam({ name: 'kind', example: 'vocabulary', description: 'Such as `actor`, `institution` or `vocabulary`.' })
  @ApiParam({ name: 'key', example: 'hv-core' })
  @Documented('Follow the IRI of a shared node, an institution, a vocabulary or a term', {
    description: 'What refers to a node comes in pages. `Link` has the next one.',
    others: RESOURCE_EXAMPLES,
  })
  async node(
    @TheVisitor() { registry }: Visitor,
    @Query() parameters: NodeParameters,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<string> {
    const { limit, cursor, format } = parameters;
    const { pathname } = new URL(request.url, registry.baseUrl);
    const spellings = [...new Set([pathname, unescape(pathname)])].map((path) => registry.baseUrl + path);
    const scheme = findScheme(registry, /^\/id\/concept-scheme\/(.+)/.exec(unescape(pathname))?.[1] ?? '');
    if (scheme) spellings.push(schemeIriOf(registry.baseUrl, scheme.name));
    const description = await this.queries.execute(new DescribeNode(registry, spellings, parameters));
    const mediaType = chooseMediaType(request, reply, RESOURCE_MEDIA_TYPES, format);
    return represent(description, mediaType, reply, { parameters: { limit, cursor, format } });
  }

  /** For paths of any other depth. */
  @Get('*')
  @ApiExcludeEndpoint()
  other(
    @TheVisitor() visitor: Visitor,
    @Query() parameters: NodeParameters,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<string> {
    return this.node(visitor, parameters, request, reply);
  }
}
