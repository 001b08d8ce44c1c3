import { Controller, Delete, Get, HttpCode, Param, Post, Put, Query, Res } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import type { Page } from '#libs/paging';
import { answer, type Receipt } from '../http/answers.js';
import { type Caller, Insiders, TheCaller } from '../http/authentication.js';
import { Documented, listExample, receiptExample } from '../http/openapi.js';
import { type Submission, Submitted } from '../http/submission.js';
import { DefineEnrichment, EnrichmentDefinition } from './define-enrichment.js';
import { Definers } from './definitions.js';
import {
  type DefinitionJson,
  DefinitionListParameters,
  ListDefinitions,
  ReadDefinition,
  WaitParameters,
} from './read-definitions.js';
import { RemoveDefinition } from './remove-definition.js';
import { RunDefinition } from './run-definition.js';

const ENRICHMENT: DefinitionJson = {
  name: 'artists',
  institution: 'MNK',
  fields: ['creator'],
  vocabularies: ['artists'],
  classes: ['person'],
  minScore: 0.8,
  status: {
    state: 'running',
    lag: 800,
    progress: { done: 1200, total: 2000 },
    passes: 1,
    visits: 1200,
    proposed: 1130,
    accepted: 0,
    lapsed: 0,
  },
};

@ApiTags('Enrichment')
@Controller('v1/enrichments')
export class EnrichmentsController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Put(':name')
  @Definers()
  @Documented('Store which fields are matched against which vocabularies', {
    description:
      'It replaces the whole definition, goes over the objects that there are, and then follows all changes.',
    statuses: { 201: 'It is new.', 200: 'It was there already.' },
    example: receiptExample(ENRICHMENT.name),
  })
  async define(
    @TheCaller() caller: Caller,
    @Param('name') name: string,
    @Submitted(EnrichmentDefinition) definition: Submission<EnrichmentDefinition>,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Receipt> {
    return answer(reply, await this.commands.execute(new DefineEnrichment(caller, name, definition)));
  }

  @Get()
  @Insiders()
  @Documented('List the enrichments', { example: listExample(ENRICHMENT) })
  list(@TheCaller() caller: Caller, @Query() parameters: DefinitionListParameters): Promise<Page<DefinitionJson>> {
    return this.queries.execute(new ListDefinitions(caller, 'enrichments', parameters));
  }

  @Get(':name')
  @Insiders()
  @Documented('Read an enrichment, and how far it has come', { example: ENRICHMENT })
  read(
    @TheCaller() caller: Caller,
    @Param('name') name: string,
    @Query() parameters: WaitParameters,
  ): Promise<DefinitionJson> {
    return this.queries.execute(new ReadDefinition(caller, 'enrichments', name, parameters));
  }

  @Post(':name/runs')
  @HttpCode(202)
  @Definers()
  @Documented('Run an enrichment over all objects again', {
    statuses: { 202: 'It has begun.' },
    example: { ...receiptExample(ENRICHMENT.name), changed: false },
  })
  run(@TheCaller() caller: Caller, @Param('name') name: string): Promise<Receipt> {
    return this.commands.execute(new RunDefinition(caller, 'enrichments', name));
  }

  @Delete(':name')
  @Definers()
  @Documented('Remove an enrichment', {
    description: 'Its pending proposals lapse. What has been decided stays.',
    example: receiptExample(ENRICHMENT.name),
  })
  remove(@TheCaller() caller: Caller, @Param('name') name: string): Promise<Receipt> {
    return this.commands.execute(new RemoveDefinition(caller, 'enrichments', name));
  }
}
