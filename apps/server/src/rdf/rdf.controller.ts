import { Controller, Get, Param, Query, Req, Res } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { RDF_MEDIA_TYPES, type RdfMediaType, serialise } from '#projections/rdf';
import { negotiate } from '../http/answers.js';
import { TheVisitor, type Visitor } from '../http/authentication.js';
import { Documented } from '../http/openapi.js';
import { IdPipe, ViewParameters } from '../http/parameters.js';
import { OBJECT_EXAMPLE } from '../objects/examples.js';
import { ReadQuads } from './read-quads.js';

const { iri } = OBJECT_EXAMPLE;
const LABEL = 'http://www.w3.org/2000/01/rdf-schema#label';
const EXAMPLES: Record<RdfMediaType, string> = {
  'text/turtle': `<${iri}> a crm:E73_Information_Object; rdfs:label "Widok portu o świcie"@pl.`,
  'application/n-triples': `<${iri}> <${LABEL}> "Widok portu o świcie"@pl .`,
  'application/n-quads': `<${iri}> <${LABEL}> "Widok portu o świcie"@pl <${iri}/core> .`,
  'application/ld+json': JSON.stringify([
    { '@id': `${iri}/core`, '@graph': [{ '@id': iri, [LABEL]: [{ '@value': 'Widok portu o świcie' }] }] },
  ]),
  'application/rdf+xml': `<rdf:Description rdf:about="${iri}"><rdfs:label>Widok portu o świcie</rdfs:label></rdf:Description>`,
};

@ApiTags('RDF')
@Controller()
export class RdfController {
  constructor(private readonly queries: QueryBus) {}

  @Get(['v1/objects/:id/rdf', 'id/object/:id'])
  @Documented('Read an object as CIDOC CRM', {
    description: 'It holds only what is public, whoever asks.',
    others: EXAMPLES,
  })
  async read(
    @TheVisitor() visitor: Visitor,
    @Param('id', IdPipe) id: string,
    @Query() { minPosition }: ViewParameters,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<string> {
    const quads = await this.queries.execute(new ReadQuads(visitor, id, minPosition));
    return serialise(quads, negotiate(request, reply, RDF_MEDIA_TYPES));
  }
}
