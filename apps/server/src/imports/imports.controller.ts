import { Controller, Get, HttpCode, Param, Post, Query, Req, Res, StreamableFile } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { DryRun } from '#libs/importer';
import type { Page } from '#libs/paging';
import { Refusal } from '#libs/vault';
import { dispositionOf, leavingOf, type Receipt } from '../http/answers.js';
import { type Caller, Insiders, KnowsSessions, Providers, TheCaller } from '../http/authentication.js';
import { Documented, listExample, receiptExample } from '../http/openapi.js';
import { IdPipe } from '../http/parameters.js';
import { FILE, LISTED_RUN, REJECTION, RUN } from './examples.js';
import { ImportFilter, ListImports } from './list-imports.js';
import { ImportParameters, IntakeParameters } from './parameters.js';
import { type ImportJson, ReadImport } from './read-import.js';
import { ReadOriginal } from './read-original.js';
import { RedoImport } from './redo-import.js';
import { StartImport } from './start-import.js';
import { UndoImport } from './undo-import.js';
import { TakesFile, uploadOf } from './upload.js';

const STARTED = {
  description:
    'A dry run answers with the counts, `choices`, `warnings` and `quality` of a run, and the first `changes`.',
  statuses: { 202: 'The file is readable and stored, and its records are being written.', 200: 'It was a dry run.' },
  example: receiptExample(RUN.id),
};

@ApiTags('Imports')
@Controller('v1/imports')
export class ImportsController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Post()
  @Providers()
  @TakesFile()
  @Documented('Import a file', STARTED)
  start(
    @TheCaller() caller: Caller,
    @Query() parameters: ImportParameters,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Receipt | DryRun> {
    reply.status(parameters.dryRun ? 200 : 202);
    return this.commands.execute(new StartImport(caller, parameters, uploadOf(request), leavingOf(reply)));
  }

  @Post(':id/redo')
  @Providers()
  @Documented("Import a run's file again, by the newest mapping or with other options", STARTED)
  redo(
    @TheCaller() caller: Caller,
    @Param('id', IdPipe) id: string,
    @Query() parameters: IntakeParameters,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Receipt | DryRun> {
    reply.status(parameters.dryRun ? 200 : 202);
    return this.commands.execute(new RedoImport(caller, id, parameters, leavingOf(reply)));
  }

  @Post(':id/undo')
  @HttpCode(202)
  @Providers()
  @Documented('Undo an import', {
    description:
      'The undoing is a run of its own. It spares, and reports, the objects and entities that others have changed since.',
    statuses: { 202: 'It will be carried out.' },
    example: receiptExample(RUN.id),
  })
  undo(@TheCaller() caller: Caller, @Param('id', IdPipe) id: string): Promise<Receipt> {
    return this.commands.execute(new UndoImport(caller, id));
  }

  @Get()
  @Insiders()
  @Documented('List the imports, newest first', { example: listExample(LISTED_RUN) })
  list(@TheCaller() caller: Caller, @Query() filter: ImportFilter): Promise<Page<ImportJson>> {
    return this.queries.execute(new ListImports(caller, filter));
  }

  @Get(':id')
  @Insiders()
  @Documented('Follow an import', { example: RUN })
  read(@TheCaller() caller: Caller, @Param('id', IdPipe) id: string): Promise<ImportJson> {
    return this.queries.execute(new ReadImport(caller, id));
  }

  @Get(':id/original')
  @KnowsSessions()
  @Insiders()
  @Documented('Download the file as it was delivered', { others: { 'application/octet-stream': FILE } })
  async original(@TheCaller() caller: Caller, @Param('id', IdPipe) id: string): Promise<StreamableFile> {
    const { original, fileName, ofFiles } = await this.read(caller, id);
    const disposition = dispositionOf(ofFiles ? `${fileName}.ndjson` : fileName);
    return new StreamableFile(await this.queries.execute(new ReadOriginal(original.sha256)), {
      length: original.bytes,
      disposition,
    });
  }

  @Get(':id/report')
  @KnowsSessions()
  @Insiders()
  @Documented('Download every rejection and warning', {
    others: { 'application/x-ndjson': `${JSON.stringify({ line: 3, kind: 'rejected', message: REJECTION })}\n` },
  })
  async report(@TheCaller() caller: Caller, @Param('id', IdPipe) id: string): Promise<StreamableFile> {
    const { report, state } = await this.read(caller, id);
    if (!report) throw new Refusal('not-found', `This import has no report: it is ${state}.`);
    return new StreamableFile(await this.queries.execute(new ReadOriginal(report.sha256)), {
      length: report.bytes,
      type: 'application/x-ndjson',
    });
  }
}
