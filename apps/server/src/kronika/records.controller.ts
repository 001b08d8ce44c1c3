import { Controller, Get, Param, Query, Req, Res, type StreamableFile, UseGuards } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { normaliseFileName } from '#libs/vault';
import { sendDownload } from '../files/download.js';
import { BYTES_EXAMPLE } from '../files/examples.js';
import { ReadFile, Rendition } from '../files/read-file.js';
import { TheVisitor, type Visitor } from '../http/authentication.js';
import { Text } from '../http/fields.js';
import { Documented } from '../http/openapi.js';
import { OBJECT_EXAMPLE } from '../objects/examples.js';
import { ReadObject } from '../objects/read-object.js';
import type { ObjectJson } from '../objects/representations.js';
import { ReadMets } from '../premis/read-mets.js';
import { chooseSuffix, ClientGuard, suffixesOf, TakesClientId } from './protocol.js';
import { Resources } from './resources.js';

class WantedData extends Rendition {
  @Text({ optional: true, description: "The file's name. By default it is the object's first." })
  file?: string;
}

@ApiTags('KRONIK@')
@Controller('api')
@UseGuards(ClientGuard)
@TakesClientId()
export class KronikaRecordsController {
  constructor(
    private readonly queries: QueryBus,
    private readonly resources: Resources,
  ) {}

  @Get('record/:dataSetId/:resourceId')
  @Documented("Read all of a resource's metadata", {
    description: 'As `+xml`, it is METS.',
    example: { success: true, response: OBJECT_EXAMPLE },
  })
  async record(
    @TheVisitor() visitor: Visitor,
    @Param('dataSetId') dataSetId: string,
    @Param('resourceId') resourceId: string,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<{ success: true; response: ObjectJson } | string> {
    const id = await this.resources.idOf(visitor, dataSetId, resourceId);
    const response = await this.queries.execute(new ReadObject(visitor, id, {}));
    return chooseSuffix(request, reply, ['json', 'xml']) === 'xml'
      ? this.queries.execute(new ReadMets(visitor, id))
      : { success: true, response };
  }

  @Get('data/:dataSetId/:resourceId')
  @Documented("Download a resource's file", {
    description: 'A suffix in `Accept`, such as `+jpg`, stands for `format`.',
    others: BYTES_EXAMPLE,
  })
  async data(
    @TheVisitor() visitor: Visitor,
    @Param('dataSetId') dataSetId: string,
    @Param('resourceId') resourceId: string,
    @Query() { file, format, size, version }: WantedData,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<StreamableFile | undefined> {
    // Clients send +json or +xml with every request.
    const suffix = suffixesOf(request).find((each) => each !== 'json' && each !== 'xml');
    const id = await this.resources.idOf(visitor, dataSetId, resourceId);
    return sendDownload(
      request,
      reply,
      await this.queries.execute(
        new ReadFile(visitor, id, file && normaliseFileName(file), { size, version, format: format ?? suffix }),
      ),
    );
  }
}
