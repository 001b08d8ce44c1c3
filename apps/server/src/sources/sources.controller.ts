import { Controller, Delete, Get, HttpCode, Param, Post, Put, Query, Res } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { mustBeInsiderOf } from '#libs/access';
import { RunIndex } from '#libs/importer';
import { type Page, pageThrough } from '#libs/paging';
import type { HarvestMark } from '#libs/vault';
import { answer, type Receipt } from '../http/answers.js';
import { Allow, type Caller, Insiders, Providers, TheCaller } from '../http/authentication.js';
import { Text } from '../http/fields.js';
import { Documented, EXAMPLE, listExample, receiptExample } from '../http/openapi.js';
import { ListParameters } from '../http/parameters.js';
import { type Submission, Submitted } from '../http/submission.js';
import { RUN } from '../imports/examples.js';
import { DefineSource, SourceDefinition } from './define-source.js';
import { HarvestParameters, HarvestSource } from './harvest-source.js';
import { ReadSources, type SourceJson } from './read-sources.js';
import { RemoveSource } from './remove-source.js';

const SOURCE: SourceJson = {
  name: 'library',
  institution: 'MNK',
  url: 'https://library.example/oai',
  everyMinutes: 1440,
  plugins: [{ name: 'validate', kind: 'validate', url: 'http://127.0.0.1:8090/validate', timeoutSeconds: 10 }],
  lastHarvest: { state: 'finished', beganAt: EXAMPLE.time, endedAt: EXAMPLE.time, read: 2, created: 2, runs: [RUN.id] },
  nextHarvestAt: '2025-04-01T14:30:00.000Z',
};
const MARK: HarvestMark = {
  list: `${SOURCE.url}?verb=ListRecords&metadataPrefix=oai_dc`,
  begunAt: EXAMPLE.time,
  token: 'page-3',
};

class MarkParameters {
  @Text({ maxLength: 4000, description: 'The `harvestList` that its imports were given.', example: MARK.list })
  list!: string;
}

@ApiTags('Sources')
@Controller('v1')
export class SourcesController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
    private readonly runs: RunIndex,
  ) {}

  @Put('sources/:name')
  @Allow('admin')
  @Documented('Store a source, with its schedule and its plug-ins', {
    description: 'It replaces the whole definition. The server will call these URLs, so only an admin may.',
    statuses: { 201: 'It is new.', 200: 'It was there already.' },
    example: receiptExample(SOURCE.name),
  })
  async define(
    @TheCaller() caller: Caller,
    @Param('name') name: string,
    @Submitted(SourceDefinition) definition: Submission<SourceDefinition>,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Receipt> {
    return answer(reply, await this.commands.execute(new DefineSource(caller, name, definition)));
  }

  @Get('sources')
  @Insiders()
  @Documented('List the sources', { example: listExample(SOURCE) })
  async list(@TheCaller() caller: Caller, @Query() paging: ListParameters): Promise<Page<SourceJson>> {
    return pageThrough(await this.queries.execute(new ReadSources(caller)), paging);
  }

  @Get('sources/:name')
  @Insiders()
  @Documented('Read a source, and how its last harvest went', { example: SOURCE })
  async read(@TheCaller() caller: Caller, @Param('name') name: string): Promise<SourceJson | undefined> {
    return (await this.queries.execute(new ReadSources(caller, name)))[0];
  }

  @Delete('sources/:name')
  @Allow('admin')
  @Documented('Remove a source', { description: 'What it delivered stays.', example: receiptExample(SOURCE.name) })
  remove(@TheCaller() caller: Caller, @Param('name') name: string): Promise<Receipt> {
    return this.commands.execute(new RemoveSource(caller, name));
  }

  @Post('sources/:name/harvests')
  @HttpCode(202)
  @Providers()
  @Documented('Harvest a source now', {
    statuses: { 202: 'The harvest has begun.' },
    example: receiptExample(SOURCE.name),
  })
  harvest(
    @TheCaller() caller: Caller,
    @Param('name') name: string,
    @Query() parameters: HarvestParameters,
  ): Promise<Receipt> {
    return this.commands.execute(new HarvestSource(caller, name, parameters));
  }

  @Get('institutions/:code/harvest-mark')
  @Insiders()
  @Documented('Ask how far a list has been harvested', {
    description: 'For a harvester that runs elsewhere. `mark` is null if no import of the list has finished.',
    example: { mark: MARK },
  })
  async mark(
    @TheCaller() { agent }: Caller,
    @Param('code') code: string,
    @Query() { list }: MarkParameters,
  ): Promise<{ mark: HarvestMark | null }> {
    mustBeInsiderOf(agent, code);
    return { mark: (await this.runs.markOf(code, list)) ?? null };
  }
}
