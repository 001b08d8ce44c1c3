import { Controller, Delete, Get, HttpCode, Param, Post, Put, Query, Res } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import type { Page } from '#libs/paging';
import { answer, type Receipt } from '../http/answers.js';
import { type Caller, Insiders, TheCaller } from '../http/authentication.js';
import { Documented, EXAMPLE, listExample, receiptExample } from '../http/openapi.js';
import { type Submission, Submitted } from '../http/submission.js';
import { AggregationDefinition, DefineAggregation } from './define-aggregation.js';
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

const AGGREGATION: DefinitionJson = {
  name: 'same-work',
  institution: 'MNK',
  fields: ['creator', 'title'],
  linkType: 'sameAs',
  within: false,
  maxShared: 20,
  status: {
    state: 'live',
    lag: 0,
    passes: 1,
    visits: 2028,
    proposed: 14,
    accepted: 0,
    lapsed: 0,
    tooCommon: { total: 1, items: [{ values: ['unknown', 'Untitled'], objects: 412 }] },
    tooMany: { total: 1, items: [{ object: EXAMPLE.object, of: 'values' }] },
  },
};

@ApiTags('Enrichment')
@Controller('v1/aggregations')
export class AggregationsController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Put(':name')
  @Definers()
  @Documented('Store which fields objects must share to be linked', {
    description:
      'It replaces the whole definition, goes over the objects that there are, and then follows all changes.',
    statuses: { 201: 'It is new.', 200: 'It was there already.' },
    example: receiptExample(AGGREGATION.name),
  })
  async define(
    @TheCaller() caller: Caller,
    @Param('name') name: string,
    @Submitted(AggregationDefinition) definition: Submission<AggregationDefinition>,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Receipt> {
    return answer(reply, await this.commands.execute(new DefineAggregation(caller, name, definition)));
  }

  @Get()
  @Insiders()
  @Documented('List the aggregations', { example: listExample(AGGREGATION) })
  list(@TheCaller() caller: Caller, @Query() parameters: DefinitionListParameters): Promise<Page<DefinitionJson>> {
    return this.queries.execute(new ListDefinitions(caller, 'aggregations', parameters));
  }

  @Get(':name')
  @Insiders()
  @Documented('Read an aggregation, and how far it has come', { example: AGGREGATION })
  read(
    @TheCaller() caller: Caller,
    @Param('name') name: string,
    @Query() parameters: WaitParameters,
  ): Promise<DefinitionJson> {
    return this.queries.execute(new ReadDefinition(caller, 'aggregations', name, parameters));
  }

  @Post(':name/runs')
  @HttpCode(202)
  @Definers()
  @Documented('Run an aggregation over all objects again', {
    statuses: { 202: 'It has begun.' },
    example: { ...receiptExample(AGGREGATION.name), changed: false },
  })
  run(@TheCaller() caller: Caller, @Param('name') name: string): Promise<Receipt> {
    return this.commands.execute(new RunDefinition(caller, 'aggregations', name));
  }

  @Delete(':name')
  @Definers()
  @Documented('Remove an aggregation', {
    description: 'Its pending proposals lapse. What has been decided stays.',
    example: receiptExample(AGGREGATION.name),
  })
  remove(@TheCaller() caller: Caller, @Param('name') name: string): Promise<Receipt> {
    return this.commands.execute(new RemoveDefinition(caller, 'aggregations', name));
  }
}
