import { Controller, Get, Param, Query, Req, Res, type StreamableFile } from '@nestjs/common';
import { ApiParam, ApiTags } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Quad } from 'n3';
import { institutionOf, type Registry, schemeOf } from '#libs/vault';
import { describeCatalogue, DUMP_OF_ALL, DUMP_OF_VOCABULARIES, vocabulariesIn } from '#projections/rdf';
import { streamed } from '../http/answers.js';
import { TheVisitor, type Visitor } from '../http/authentication.js';
import { Documented } from '../http/openapi.js';
import { Publisher } from '../publisher.js';
import { RDF_EXAMPLES } from '../rdf/examples.js';
import { contentOf, type DumpFile, dumpFileOf, noSuchDump } from './dump-file.js';
import { Dumps } from './dumps.js';
import {
  chooseMediaType,
  represent,
  RESOURCE_EXAMPLES,
  RESOURCE_MEDIA_TYPES,
  SyntaxChoice,
} from './representations.js';

const DUMP = {
  description: 'The name ends in `.nq` or `.nt`, and then in `.gz` for gzip. It answers 503 while the view is behind.',
  others: {
    'application/n-quads': RDF_EXAMPLES['application/n-quads'],
    'application/n-triples': RDF_EXAMPLES['application/n-triples'],
    'application/gzip': 'The same, compressed.',
  },
};

type Pages = AsyncIterable<readonly Quad[]> | Iterable<readonly Quad[]>;

@ApiTags('Linked data')
@Controller('dumps')
export class DumpsController {
  constructor(
    private readonly dumps: Dumps,
    private readonly publisher: Publisher,
  ) {}

  @Get()
  @Documented('Read the DCAT catalogue of the dumps and services', { others: RESOURCE_EXAMPLES })
  async catalogue(
    @TheVisitor() { registry }: Visitor,
    @Query() { format }: SyntaxChoice,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<string> {
    const description = describeCatalogue(registry, this.publisher, await this.dumps.lastChanges());
    return represent(description, chooseMediaType(request, reply, RESOURCE_MEDIA_TYPES, format), reply);
  }

  @Get(':file')
  @ApiParam({ name: 'file', example: 'all.nq.gz', description: '`all` or `vocabularies`, with the extensions.' })
  @Documented('Download all public objects and entities, or all vocabularies', DUMP)
  whole(
    @TheVisitor() { registry }: Visitor,
    @Param('file') fileName: string,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<StreamableFile> {
    const file = dumpFileOf(fileName);
    if (file.name === DUMP_OF_ALL) return this.send(file, () => this.dumps.pages(), request, reply);
    if (file.name === DUMP_OF_VOCABULARIES)
      return this.send(file, () => this.vocabularyPages(registry), request, reply);
    throw noSuchDump();
  }

  @Get('institution/:file')
  @ApiParam({ name: 'file', example: 'mnk.nq.gz', description: "The institution's code, with the extensions." })
  @Documented("Download an institution's public objects", DUMP)
  ofInstitution(
    @TheVisitor() { registry }: Visitor,
    @Param('file') fileName: string,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<StreamableFile> {
    const file = dumpFileOf(fileName);
    const { code } = institutionOf(registry, file.name);
    return this.send(file, () => this.dumps.pages(code), request, reply);
  }

  @Get('vocabulary/:file')
  @ApiParam({ name: 'file', example: 'people.nq.gz', description: "The vocabulary's name, with the extensions." })
  @Documented("Download the graphs of a vocabulary's entities", DUMP)
  ofVocabulary(
    @TheVisitor() { registry }: Visitor,
    @Param('file') fileName: string,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<StreamableFile> {
    const file = dumpFileOf(fileName);
    const scheme = schemeOf(registry, file.name);
    return this.send(file, () => this.dumps.pagesOfScheme(registry.baseUrl, scheme), request, reply);
  }

  private async vocabularyPages(registry: Registry): Promise<Pages> {
    const schemes: Pages[] = [];
    for (const scheme of registry.schemes.values())
      schemes.push(await this.dumps.pagesOfScheme(registry.baseUrl, scheme));
    async function* pages(): AsyncGenerator<readonly Quad[]> {
      for (const { quads } of vocabulariesIn(registry)) yield quads;
      for (const ofScheme of schemes) yield* ofScheme;
    }
    return pages();
  }

  private async send(
    file: DumpFile,
    open: () => Pages | Promise<Pages>,
    request: FastifyRequest,
    reply: FastifyReply,
  ): Promise<StreamableFile> {
    this.dumps.downloads.admit(request.raw, reply.raw);
    const type = file.isCompressed ? 'application/gzip' : file.mediaType;
    return streamed(request, contentOf(await open(), file), { type, disposition: 'attachment' });
  }
}
