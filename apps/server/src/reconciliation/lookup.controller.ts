import { Controller, Get, Param, Query, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { iriOfTerm } from '#libs/access';
import { type Candidate, CONFIDENT, Lookups } from '#libs/lookup';
import { ENTITY_CLASSES, type EntityClass } from '#libs/vault';
import { leavingOf } from '../http/answers.js';
import { callerOf, TheVisitor, type Visitor } from '../http/authentication.js';
import { OneOf, Text, Whole } from '../http/fields.js';
import { Documented, EXAMPLE } from '../http/openapi.js';
import { activeSchemeOf } from './scope.js';

class LookupParameters {
  @Text({ description: 'A name, an IRI or a local ID.', example: 'Jan Matejko' })
  q!: string;

  @Text({ optional: true, maxLength: 35, description: 'The language of the text, and of the labels wanted.' })
  lang?: string;

  @OneOf(ENTITY_CLASSES, { optional: true })
  class?: EntityClass;

  @Whole(1, 100, { description: 'How many candidates are wanted at most.' })
  limit = 10;
}

type CandidateJson = Omit<Candidate, 'scheme' | 'isExact' | 'isLiteral'> & {
  readonly vocabulary: string;
  readonly confident: boolean;
  readonly exact: boolean;
};

const CANDIDATE: CandidateJson = {
  vocabulary: 'artists',
  entity: EXAMPLE.object,
  iri: `https://vault.example/id/entity/${EXAMPLE.object}`,
  label: 'Matejko, Jan',
  class: 'person',
  description: '1838-1893',
  score: 0.99,
  reason: 'It is like the name "Matejko, Jan": one of them is inverted.',
  confident: true,
  exact: false,
};

@ApiTags('Vocabularies')
@Controller('v1/vocabularies/:name/lookup')
export class LookupController {
  constructor(private readonly lookups: Lookups) {}

  @Get()
  @Documented('Find the terms that a text may mean', {
    description: 'The best comes first. An outside vocabulary needs a key.',
    example: { items: [CANDIDATE] },
  })
  async find(
    @TheVisitor() visitor: Visitor,
    @Param('name') name: string,
    @Query() { q: text, lang, class: only, limit }: LookupParameters,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<{ items: CandidateJson[] }> {
    const scheme = activeSchemeOf(visitor.registry, name);
    if (scheme.service) callerOf(visitor);
    const question = { text, lang, classes: only && [only], limit };
    const [candidates = []] = await this.lookups.of(scheme).find([question], leavingOf(reply));
    return { items: candidates.map((candidate) => candidateJson(candidate, visitor.registry.baseUrl)) };
  }
}

function candidateJson(candidate: Candidate, baseUrl: string): CandidateJson {
  const { scheme: vocabulary, entity, label, description, score, reason, isExact: exact } = candidate;
  const term = { vocabulary, entity, iri: iriOfTerm(baseUrl, candidate), label, class: candidate.class, description };
  return { ...term, score, reason, confident: score >= CONFIDENT, exact };
}
