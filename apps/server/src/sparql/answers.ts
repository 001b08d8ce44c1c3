import { Injectable } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import type { FastifyReply } from 'fastify';
import { SparqlEngine, type SparqlRequest } from '#projections/rdf';
import type { Visitor } from '../http/authentication.js';
import { Outbox } from './outbox.js';
import { RunSparql } from './run-sparql.js';

export const TRUNCATED = 'SPARQL-Truncated';
const EXPOSED = 'Access-Control-Expose-Headers';
const LARGEST_RESULTS_UNSENT = 4;

/** Runs a query for whichever route, and keeps all their unsent results within one bound. */
@Injectable()
export class SparqlAnswers {
  private readonly outbox: Outbox;

  constructor(
    private readonly queries: QueryBus,
    { limits }: SparqlEngine,
  ) {
    this.outbox = new Outbox(LARGEST_RESULTS_UNSENT * limits.mostResultBytes);
  }

  async run(visitor: Visitor, request: SparqlRequest, reply: FastifyReply): Promise<Buffer> {
    if (reply.hasHeader(EXPOSED))
      reply.header(EXPOSED, `${String(reply.getHeader(EXPOSED))}, Retry-After, ${TRUNCATED}`);
    const { mediaType, body, cutAt } = await this.queries.execute(new RunSparql(visitor, request));
    if (cutAt) reply.header(TRUNCATED, cutAt);
    reply.type(`${mediaType}; charset=utf-8`);
    this.outbox.add(reply.raw, body.length);
    return body;
  }
}
