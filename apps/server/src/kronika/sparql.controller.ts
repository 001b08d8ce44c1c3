import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { Controller, Get, HttpCode, Param, Post, Req, Res, UseGuards } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiTags } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Refusal } from '#libs/vault';
import { TheVisitor, type Visitor } from '../http/authentication.js';
import { single } from '../http/form.js';
import { Documented } from '../http/openapi.js';
import { ownUrlOf } from '../http/own-url.js';
import { SparqlAnswers } from '../sparql/answers.js';
import { EXAMPLE_QUERY, RESULT_EXAMPLES } from '../sparql/examples.js';
import { LARGEST_QUERY, parametersOf, QUERY, sparqlRequestOf } from '../sparql/protocol.js';
import { ClientGuard, suffixesOf, TakesClientId } from './protocol.js';

/** What proxies take in a URL. */
const LONGEST_ID = 8000;

const ACCEPTED: Readonly<Record<string, string>> = {
  json: 'application/sparql-results+json, application/ld+json',
  xml: 'application/sparql-results+xml, application/rdf+xml',
  csv: 'text/csv',
  ttl: 'text/turtle',
};

/** An ID is its query, packed. So nothing is stored, any process can answer, and it never expires. */
function queryIdOf(query: string): string {
  const id = deflateRawSync(query).toString('base64url');
  if (id.length > LONGEST_ID) throw new Refusal('too-large', 'This query is too long for an ID. Send it to /sparql.');
  return id;
}

function queryIn(id: string): string {
  try {
    return inflateRawSync(Buffer.from(id, 'base64url'), { maxOutputLength: LARGEST_QUERY }).toString();
  } catch {
    throw new Refusal('not-found', 'There is no query with this ID.');
  }
}

@ApiTags('KRONIK@')
@Controller('api/sparql')
@UseGuards(ClientGuard)
@TakesClientId()
export class KronikaSparqlController {
  constructor(private readonly answers: SparqlAnswers) {}

  @Post()
  @HttpCode(303)
  @ApiConsumes(QUERY)
  @ApiBody({ schema: { type: 'string', example: EXAMPLE_QUERY } })
  @Documented('Submit a SPARQL query', {
    statuses: { 303: 'Its results are at `Location`.' },
    example: { success: true, queryId: queryIdOf(EXAMPLE_QUERY) },
  })
  async submit(
    @TheVisitor() visitor: Visitor,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<object> {
    const query = single(await parametersOf(request), 'query');
    if (query === undefined) throw new Refusal('invalid-parameter', 'The query is empty.');
    const queryId = queryIdOf(query);
    reply.header('Location', `${ownUrlOf(request, visitor)}/api/sparql/${queryId}${request.url.replace(/^[^?]*/, '')}`);
    return { success: true, queryId };
  }

  @Get(':queryId')
  @Documented("Fetch a query's results", {
    description: 'It is run on the vault as that stands now.',
    others: RESULT_EXAMPLES,
  })
  async results(
    @TheVisitor() visitor: Visitor,
    @Param('queryId') queryId: string,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Buffer> {
    const accept =
      suffixesOf(request).flatMap((suffix) => (Object.hasOwn(ACCEPTED, suffix) ? (ACCEPTED[suffix] ?? []) : []))[0] ??
      request.headers.accept;
    const parameters = (await parametersOf(request)).filter(([name]) => name !== 'query');
    return this.answers.run(
      visitor,
      sparqlRequestOf([...parameters, ['query', queryIn(queryId)]], accept, reply),
      reply,
    );
  }
}
