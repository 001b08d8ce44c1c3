import { Readable } from 'node:stream';
import { Controller, Delete, Get, Headers, HttpCode, Param, Post, Put, Req, Res, StreamableFile } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { ApiBody, ApiConsumes, ApiHeader, ApiTags } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Refusal } from '#libs/vault';
import { answer, withEtag } from '../http/answers.js';
import { Annotators, type Caller, TheCaller, TheVisitor, type Visitor } from '../http/authentication.js';
import { bodyOf } from '../http/body.js';
import { keyIn } from '../http/idempotency.js';
import { Documented, EXAMPLE, HonoursIdempotencyKey, HonoursIfMatch, receiptExample } from '../http/openapi.js';
import { IdPipe } from '../http/parameters.js';
import { type Submission, Submitted } from '../http/submission.js';
import { ANNOTATION_EXAMPLE } from '../objects/examples.js';
import type { AnnotationJson } from '../objects/representations.js';
import type { AnnotationReceipt } from './annotation-receipt.js';
import { AnnotationBatch, LARGEST_BATCH } from './batch.js';
import { ChangeAnnotation } from './change-annotation.js';
import { NewAnnotation, PostAnnotation, Revision } from './post-annotation.js';
import { ReadAnnotation } from './read-annotation.js';

const NDJSON = 'application/x-ndjson';
const RECEIPT: AnnotationReceipt = { ...receiptExample(EXAMPLE.annotation), object: EXAMPLE.object, status: 'active' };
const LINE = {
  institution: 'MNK',
  localId: 'XII-209',
  format: 'condition',
  body: { grade: 'fair' },
  idempotencyKey: 'a1',
};

@ApiTags('Annotations')
@Controller('v1')
export class AnnotationsController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
    private readonly batch: AnnotationBatch,
  ) {}

  @Post('objects/:id/annotations')
  @Annotators()
  @HonoursIfMatch()
  @HonoursIdempotencyKey()
  @Documented('Post an annotation', {
    statuses: { 201: 'It is active, or pending.', 202: 'It is held.', 200: 'Its key was known.' },
    example: RECEIPT,
  })
  async post(
    @TheCaller() caller: Caller,
    @Param('id', IdPipe) id: string,
    @Submitted(NewAnnotation) annotation: Submission<NewAnnotation>,
    @Res({ passthrough: true }) reply: FastifyReply,
    @Headers('if-match') ifMatch?: string,
    @Headers('idempotency-key') key?: string,
  ): Promise<AnnotationReceipt> {
    const written = await this.commands.execute(
      new PostAnnotation(caller, id, annotation, { ifMatch, idempotencyKey: keyIn(key) }),
    );
    return withEtag(reply, answer(reply, written));
  }

  @Get('objects/:id/annotations/:annotationId')
  @Documented('Read an annotation', { example: ANNOTATION_EXAMPLE })
  read(
    @TheVisitor() visitor: Visitor,
    @Param('id', IdPipe) id: string,
    @Param('annotationId', IdPipe) annotation: string,
  ): Promise<AnnotationJson> {
    return this.queries.execute(new ReadAnnotation(visitor, id, annotation));
  }

  @Put('objects/:id/annotations/:annotationId')
  @Annotators()
  @HonoursIfMatch()
  @Documented('Revise an annotation', { example: RECEIPT })
  async revise(
    @TheCaller() caller: Caller,
    @Param('id', IdPipe) objectId: string,
    @Param('annotationId', IdPipe) annotation: string,
    @Submitted(Revision) revision: Submission<Revision>,
    @Res({ passthrough: true }) reply: FastifyReply,
    @Headers('if-match') ifMatch?: string,
  ): Promise<AnnotationReceipt> {
    return withEtag(
      reply,
      await this.commands.execute(
        new ChangeAnnotation(caller, { objectId, annotation }, revision, { object: ifMatch }),
      ),
    );
  }

  @Delete('objects/:id/annotations/:annotationId')
  @Annotators()
  @HonoursIfMatch()
  @Documented('Retract an annotation', { example: { ...RECEIPT, status: 'retracted' } })
  async retract(
    @TheCaller() caller: Caller,
    @Param('id', IdPipe) objectId: string,
    @Param('annotationId', IdPipe) annotation: string,
    @Res({ passthrough: true }) reply: FastifyReply,
    @Headers('if-match') ifMatch?: string,
  ): Promise<AnnotationReceipt> {
    return withEtag(
      reply,
      await this.commands.execute(
        new ChangeAnnotation(caller, { objectId, annotation }, 'retract', { object: ifMatch }),
      ),
    );
  }

  @Post('annotations/batch')
  @HttpCode(200)
  @Annotators()
  @ApiHeader({
    name: 'idempotency-key',
    required: false,
    description: 'Covers each line that has no `idempotencyKey`.',
  })
  @ApiConsumes(NDJSON)
  @ApiBody({ schema: { type: 'string', example: `${JSON.stringify(LINE)}\n` } })
  @Documented('Post many annotations', {
    description: 'Each line names its `object`, or its `institution` and `localId`, and succeeds or fails by itself.',
    others: { [NDJSON]: `${JSON.stringify({ line: 1, httpStatus: 201, ...RECEIPT })}\n` },
  })
  async postMany(
    @TheCaller() caller: Caller,
    @Req() request: FastifyRequest,
    @Headers('idempotency-key') key?: string,
  ): Promise<StreamableFile> {
    if (request.headers['if-match'])
      throw new Refusal('invalid-parameter', 'If-Match is for one object, and a batch has many.');
    const answers = this.batch.answers(caller, await bodyOf(request, LARGEST_BATCH), request.log, keyIn(key));
    return new StreamableFile(Readable.from(answers, { objectMode: false }), { type: NDJSON });
  }
}
