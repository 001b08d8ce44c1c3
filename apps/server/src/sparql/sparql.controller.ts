import { Controller, Get, HttpCode, Options, Post, Req, Res } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiExcludeEndpoint, ApiQuery, ApiTags } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { RDF_MEDIA_TYPES, serialise } from '#libs/rdf';
import { negotiate } from '../http/answers.js';
import { IgnoresKeys, TheVisitor, type Visitor } from '../http/authentication.js';
import { FORM } from '../http/form.js';
import { Documented } from '../http/openapi.js';
import { Publisher } from '../publisher.js';
import { SparqlAnswers, TRUNCATED } from './answers.js';
import { EXAMPLE_QUERY, RESULT_EXAMPLES, TakesProtocolParameters } from './examples.js';
import { parametersOf, QUERY, sparqlRequestOf } from './protocol.js';
import { DESCRIPTION_PREFIXES, serviceDescription } from './service-description.js';

@ApiTags('SPARQL')
@Controller('sparql')
export class SparqlController {
  constructor(
    private readonly answers: SparqlAnswers,
    private readonly publisher: Publisher,
  ) {}

  @Get()
  @ApiQuery({ name: 'query', type: String, required: false, example: EXAMPLE_QUERY })
  @TakesProtocolParameters()
  @Documented('Run a SPARQL query', {
    description: `Without a query, it describes the service. A result that was cut has the header ${TRUNCATED}.`,
    others: RESULT_EXAMPLES,
  })
  async get(
    @TheVisitor() visitor: Visitor,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Buffer | string> {
    const parameters = await parametersOf(request);
    if (parameters.some(([name]) => name === 'query'))
      return this.answers.run(visitor, sparqlRequestOf(parameters, request.headers.accept, reply), reply);
    const description = serviceDescription(visitor.registry.baseUrl, this.publisher);
    return serialise(description, negotiate(request, reply, RDF_MEDIA_TYPES), DESCRIPTION_PREFIXES);
  }

  @Post()
  @HttpCode(200)
  @ApiConsumes(QUERY)
  @ApiBody({ schema: { type: 'string', example: EXAMPLE_QUERY } })
  @TakesProtocolParameters()
  @Documented('Run a SPARQL query that is sent as the body', {
    description: `The query and the parameters may also be the fields of ${FORM}. Updates are refused.`,
    others: RESULT_EXAMPLES,
  })
  async post(
    @TheVisitor() visitor: Visitor,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Buffer> {
    return this.answers.run(
      visitor,
      sparqlRequestOf(await parametersOf(request), request.headers.accept, reply),
      reply,
    );
  }

  @Options()
  @HttpCode(204)
  @IgnoresKeys()
  @ApiExcludeEndpoint()
  options(@Res({ passthrough: true }) reply: FastifyReply): void {
    const methods = 'GET, HEAD, OPTIONS, POST';
    reply.headers({
      Allow: methods,
      'Accept-Post': `${QUERY}, ${FORM}`,
      'Access-Control-Allow-Methods': methods,
      'Access-Control-Max-Age': '86400',
    });
  }
}
