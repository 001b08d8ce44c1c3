import { Controller, Delete, Get, Headers, Param, Put, Query, Req, Res, type StreamableFile } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Page } from '#libs/paging';
import { answer, type Receipt, withEtag } from '../http/answers.js';
import { type Caller, KnowsSessions, Providers, TheCaller, TheVisitor, type Visitor } from '../http/authentication.js';
import { Documented, EXAMPLE, HonoursIfMatch, listExample, receiptExample } from '../http/openapi.js';
import { IdPipe, Reason } from '../http/parameters.js';
import { type Submission, Submitted } from '../http/submission.js';
import { FileLink, LinkFile, RemoveFile } from './change-file.js';
import { bytesOf, Declaration, declaredFileOf, FileNamePipe, TakesBytes } from './declaration.js';
import { sendDownload } from './download.js';
import { BYTES_EXAMPLE, FILE_EXAMPLE } from './examples.js';
import { FileFilter, ListFiles } from './list-files.js';
import { ReadFile, Rendition } from './read-file.js';
import type { FileJson } from './representation.js';
import { type FileReceipt, StoreFile } from './store-file.js';

@ApiTags('Files')
@Controller('v1/objects/:id/files')
export class FilesController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Get()
  @Documented("List an object's files", { example: listExample(FILE_EXAMPLE) })
  list(
    @TheVisitor() visitor: Visitor,
    @Param('id', IdPipe) id: string,
    @Query() filter: FileFilter,
  ): Promise<Page<FileJson>> {
    return this.queries.execute(new ListFiles(visitor, id, filter));
  }

  @Put(':name')
  @Providers()
  @TakesBytes()
  @HonoursIfMatch()
  @Documented('Deliver a file', {
    description:
      'Its content must be of the format that `Content-Type`, or else its name, declares. A refusal lists every fault.',
    statuses: {
      201: 'It is stored as the next version.',
      200: 'The object has these bytes under this name already.',
      202: 'It is held in quarantine until it can be scanned.',
    },
    example: { ...receiptExample(EXAMPLE.object), status: 'stored', file: FILE_EXAMPLE, warnings: [] },
  })
  async store(
    @TheCaller() caller: Caller,
    @Param('id', IdPipe) id: string,
    @Param('name', FileNamePipe) name: string,
    @Query() declaration: Declaration,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<FileReceipt> {
    const { headers } = request;
    const command = new StoreFile(
      caller,
      id,
      declaredFileOf(name, declaration, headers),
      bytesOf(request),
      headers['if-match'],
    );
    const receipt = answer(reply, await this.commands.execute(command));
    return receipt.status === 'held' ? receipt : withEtag(reply, receipt);
  }

  @Get(':name')
  @KnowsSessions()
  @Documented('Download a file, its preview or its sidecar', {
    description:
      "It honours `Range` and `If-None-Match`. A file's name with `.xml` after it gives its sidecar. A link redirects.",
    statuses: { 200: 'The whole.', 206: 'The range.' },
    others: BYTES_EXAMPLE,
  })
  async download(
    @TheVisitor() visitor: Visitor,
    @Param('id', IdPipe) id: string,
    @Param('name', FileNamePipe) name: string,
    @Query() rendition: Rendition,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<StreamableFile | undefined> {
    return sendDownload(request, reply, await this.queries.execute(new ReadFile(visitor, id, name, rendition)));
  }

  @Put(':name/link')
  @Providers()
  @HonoursIfMatch()
  @Documented('Name a file that stays at its institution', {
    statuses: { 201: 'It is the next version.', 200: 'It was known.' },
    example: receiptExample(EXAMPLE.object),
  })
  async link(
    @TheCaller() caller: Caller,
    @Param('id', IdPipe) id: string,
    @Param('name', FileNamePipe) name: string,
    @Submitted(FileLink) link: Submission<FileLink>,
    @Res({ passthrough: true }) reply: FastifyReply,
    @Headers('if-match') ifMatch?: string,
  ): Promise<Receipt> {
    return withEtag(
      reply,
      answer(reply, await this.commands.execute(new LinkFile(caller, { id, name, ifMatch }, link))),
    );
  }

  @Delete(':name')
  @Providers()
  @HonoursIfMatch()
  @Documented('Remove a file', {
    description: 'Its versions stay in storage, for insiders.',
    example: receiptExample(EXAMPLE.object),
  })
  async remove(
    @TheCaller() caller: Caller,
    @Param('id', IdPipe) id: string,
    @Param('name', FileNamePipe) name: string,
    @Query() { reason }: Reason,
    @Res({ passthrough: true }) reply: FastifyReply,
    @Headers('if-match') ifMatch?: string,
  ): Promise<Receipt> {
    return withEtag(reply, await this.commands.execute(new RemoveFile(caller, { id, name, ifMatch }, reason)));
  }
}
