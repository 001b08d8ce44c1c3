import { Controller, Get, HttpCode, Param, Post, Put, Query, Req, Res } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { mustBeInsiderOf } from '#libs/access';
import { type Page, pageThrough } from '#libs/paging';
import type { Suggestion } from '#libs/readers';
import { institutionOf, mappingOf, mappingsOf, type StoredMapping } from '#libs/vault';
import { answer } from '../http/answers.js';
import { type Caller, Insiders, Providers, TheCaller } from '../http/authentication.js';
import { Documented, EXAMPLE, listExample, receiptExample } from '../http/openapi.js';
import { ListParameters } from '../http/parameters.js';
import { type Submission, Submitted } from '../http/submission.js';
import { TakesFile, uploadOf } from '../imports/upload.js';
import { MAPPING, type MappingReceipt, NewMapping, SaveMapping } from './save-mapping.js';
import { SampleParameters, SuggestMapping } from './suggest-mapping.js';

const STORED: StoredMapping = {
  institution: 'MNK',
  name: 'inventory',
  version: 1,
  mapping: MAPPING,
  savedAt: EXAMPLE.time,
};
const SUGGESTION: Suggestion = {
  firstRecords: [{ selector: 'number', cells: ['XII-209', 'XII-210'] }],
  mapping: MAPPING,
  sampled: 2,
  unmapped: [{ selector: 'shelf', filled: 1, examples: ['B 14'] }],
  notes: ['The rule for "name" comes from the mapping "inventory".'],
};

@ApiTags('Imports')
@Controller('v1/institutions/:code/mappings')
export class MappingsController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Put(':name')
  @Providers()
  @Documented('Store a mapping, or its next version', {
    statuses: { 201: 'It is a new version.', 200: 'The newest version is the same.' },
    example: { ...receiptExample(STORED.name), name: STORED.name, version: 1 },
  })
  async save(
    @TheCaller() caller: Caller,
    @Param('code') code: string,
    @Param('name') name: string,
    @Submitted(NewMapping) submission: Submission<NewMapping>,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<MappingReceipt> {
    return answer(reply, await this.commands.execute(new SaveMapping(caller, code, name, submission)));
  }

  @Get()
  @Insiders()
  @Documented("List an institution's mappings", { example: listExample(STORED) })
  list(
    @TheCaller() { agent, registry }: Caller,
    @Param('code') code: string,
    @Query() paging: ListParameters,
  ): Page<StoredMapping> {
    mustBeInsiderOf(agent, institutionOf(registry, code).code);
    return pageThrough(mappingsOf(registry, code), paging);
  }

  @Get(':name')
  @Insiders()
  @Documented('Read a mapping', { description: '`name@2` gives an earlier version.', example: STORED })
  read(
    @TheCaller() { agent, registry }: Caller,
    @Param('code') code: string,
    @Param('name') name: string,
  ): StoredMapping {
    mustBeInsiderOf(agent, institutionOf(registry, code).code);
    return mappingOf(registry, code, name);
  }

  @Post('suggestions')
  @HttpCode(200)
  @Providers()
  @TakesFile()
  @Documented('Draft a mapping from a sample', {
    description: 'It writes nothing. With `mapping`, it lists what that one leaves unmapped.',
    example: SUGGESTION,
  })
  suggest(
    @TheCaller() caller: Caller,
    @Param('code') code: string,
    @Query() parameters: SampleParameters,
    @Req() request: FastifyRequest,
  ): Promise<Suggestion> {
    return this.queries.execute(new SuggestMapping(caller, code, parameters, uploadOf(request)));
  }
}
