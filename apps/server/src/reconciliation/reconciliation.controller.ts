import { applyDecorators, Controller, Get, HttpCode, Options, Param, Post, Req, Res } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { ApiBody, ApiConsumes, ApiExcludeEndpoint, ApiQuery, ApiTags } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Refusal } from '#libs/vault';
import { leavingOf } from '../http/answers.js';
import { IgnoresKeys, TheVisitor, type Visitor } from '../http/authentication.js';
import { FORM, single } from '../http/form.js';
import { Documented, EXAMPLE } from '../http/openapi.js';
import { ExtendEntities } from './extend-entities.js';
import { manifestOf, typeOf } from './manifest.js';
import { parametersOf } from './protocol.js';
import { Reconcile, type Results } from './reconcile.js';
import { ALL, scopeOf } from './scope.js';

const QUERIES = '{"q0": {"query": "Jan Matejko", "type": "person", "properties": [{"pid": "born", "v": 1838}]}}';
const RESULTS: Results = {
  q0: { result: [{ id: EXAMPLE.object, name: 'Matejko, Jan', type: [typeOf('person')], score: 99, match: true }] },
};

const ByQuery = (among: string): MethodDecorator =>
  applyDecorators(
    ApiQuery({ name: 'queries', type: String, required: false, example: QUERIES }),
    ApiQuery({ name: 'extend', type: String, required: false, description: 'A query for data extension.' }),
    Documented(`Reconcile names with ${among}`, {
      description: 'The Reconciliation API 0.2. Without a parameter, it gives the manifest.',
      example: RESULTS,
    }),
  );

const ByForm = (among: string): MethodDecorator =>
  applyDecorators(
    HttpCode(200),
    ApiConsumes(FORM),
    ApiBody({
      schema: {
        type: 'object',
        properties: { queries: { type: 'string', example: QUERIES }, extend: { type: 'string' } },
      },
    }),
    Documented(`Reconcile the names in a form with ${among}`, { example: RESULTS }),
  );

@ApiTags('Reconciliation')
@Controller('reconcile')
export class ReconciliationController {
  constructor(private readonly queries: QueryBus) {}

  @Get()
  @ByQuery('all entities')
  get(
    @TheVisitor() visitor: Visitor,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<object> {
    return this.answer(visitor, ALL, request, reply);
  }

  @Post()
  @ByForm('all entities')
  post(
    @TheVisitor() visitor: Visitor,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<object> {
    return this.answer(visitor, ALL, request, reply);
  }

  @Get(':vocabulary')
  @ByQuery('one vocabulary')
  getInOne(
    @TheVisitor() visitor: Visitor,
    @Param('vocabulary') name: string,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<object> {
    return this.answer(visitor, name, request, reply);
  }

  @Post(':vocabulary')
  @ByForm('one vocabulary')
  postInOne(
    @TheVisitor() visitor: Visitor,
    @Param('vocabulary') name: string,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<object> {
    return this.answer(visitor, name, request, reply);
  }

  @Options(['', '*'])
  @HttpCode(204)
  @IgnoresKeys()
  @ApiExcludeEndpoint()
  options(@Res({ passthrough: true }) reply: FastifyReply): void {
    const methods = 'GET, HEAD, OPTIONS, POST';
    reply.headers({ Allow: methods, 'Access-Control-Allow-Methods': methods, 'Access-Control-Max-Age': '86400' });
  }

  private async answer(
    { registry }: Visitor,
    name: string,
    request: FastifyRequest,
    reply: FastifyReply,
  ): Promise<object> {
    const scheme = scopeOf(registry, name);
    const parameters = await parametersOf(request);
    const [queries, extend] = [single(parameters, 'queries'), single(parameters, 'extend')];
    if (queries && extend) throw new Refusal('invalid-parameter', 'Send either "queries" or "extend", not both.');
    if (queries) return this.queries.execute(new Reconcile(scheme, queries, leavingOf(reply)));
    if (extend) return this.queries.execute(new ExtendEntities(registry, extend, leavingOf(reply)));
    if (single(parameters, 'query'))
      throw new Refusal('invalid-parameter', 'Send a batch as "queries", even of one query.');
    return manifestOf(registry.baseUrl, scheme);
  }
}
