import { Controller, Get, HttpCode, Param, Post, Req, Res, StreamableFile } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { type Report, type Seal, SEAL_VERSION, type Step, type VaultReport } from '#libs/audit';
import { type EventLines, type Scope, StoredRecord } from '#libs/backup';
import { negotiate, streamed } from '../http/answers.js';
import { Auditors } from '../http/authentication.js';
import { Documented, EXAMPLE } from '../http/openapi.js';
import { IdPipe, Sha256Pipe } from '../http/parameters.js';
import { type Submission, Submitted } from '../http/submission.js';
import { ReadOriginal } from '../imports/read-original.js';
import { reportAmong, scopeOf, Verification, Verify } from './verify.js';

const NDJSON = 'application/x-ndjson';

const SEAL: Seal = {
  version: SEAL_VERSION,
  vaultId: '1d7f3c58-b0a4-4e62-9c31-8f5e2a6d4b07',
  count: 1042,
  digest: EXAMPLE.sha256,
};
const REPORT: Report = { ok: true, events: 1042, originals: 2, erased: 0, findingCount: 0, findings: [] };
const STEPS = `${JSON.stringify({ progress: { done: 1000, total: 1042 } })}\n${JSON.stringify({ report: REPORT })}\n`;
const description =
  'Findings do not make it fail: see `ok`. As NDJSON it gives each `finding` and its `progress` as it goes, and last the `report`.';

@ApiTags('Audit and backup')
@Controller('v1')
export class AuditController {
  constructor(
    private readonly queries: QueryBus,
    private readonly record: StoredRecord,
  ) {}

  @Post('verify')
  @HttpCode(200)
  @Auditors()
  @Documented('Verify the log and the originals', {
    description,
    example: { ...REPORT, seal: SEAL },
    others: { [NDJSON]: STEPS },
  })
  verifyAll(
    @Submitted(Verification, { required: false }) verification: Submission<Verification>,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<VaultReport | StreamableFile> {
    return this.verify(scopeOf(verification), request, reply);
  }

  @Get('objects/:id/verify')
  @Auditors()
  @Documented('Verify one object, with the imports that wrote to it', {
    description,
    example: REPORT,
    others: { [NDJSON]: STEPS },
  })
  verifyOne(
    @Param('id', IdPipe) object: string,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<VaultReport | StreamableFile> {
    return this.verify({ object }, request, reply);
  }

  @Get('seal')
  @Auditors()
  @Documented('Seal the log as it stands', {
    description: 'Keep it where the keepers of this vault cannot change it.',
    example: SEAL,
  })
  seal(): Promise<Seal> {
    return this.record.seal();
  }

  @Get('log')
  @Auditors()
  @Documented('Download the log as it stands, with all that its hashes cover', {
    description: 'What has been redacted is left out. The header `Event-Count` says how many events to expect.',
    others: {
      [NDJSON]: `{"agent":"${EXAMPLE.agent}",...,"type":"ObjectMoved","hash":"...","salt":"...","data":{"dataset":"Paintings"}}\n`,
    },
  })
  async log(@Req() request: FastifyRequest, @Res({ passthrough: true }) reply: FastifyReply): Promise<StreamableFile> {
    const { count, pages } = await this.record.events();
    reply.header('Event-Count', count);
    return streamed(request, bytesOf(pages), { type: NDJSON });
  }

  @Get('originals/:sha256')
  @Auditors()
  @Documented("Download any import's file or report", { others: { 'application/octet-stream': 'number,name\n' } })
  async original(@Param('sha256', Sha256Pipe) sha256: string): Promise<StreamableFile> {
    return new StreamableFile(await this.queries.execute(new ReadOriginal(sha256)), { disposition: 'attachment' });
  }

  private async verify(
    scope: Scope,
    request: FastifyRequest,
    reply: FastifyReply,
  ): Promise<VaultReport | StreamableFile> {
    const mediaType = negotiate(request, reply, ['application/json', NDJSON]);
    const steps = await this.queries.execute(new Verify(scope));
    if (mediaType === NDJSON) return streamed(request, linesOf(steps));
    return reportAmong(steps, reply);
  }
}

async function* linesOf(steps: AsyncIterable<Step>): AsyncGenerator<string> {
  for await (const step of steps) yield `${JSON.stringify(step)}\n`;
}

async function* bytesOf(pages: AsyncIterable<EventLines>): AsyncGenerator<Buffer> {
  for await (const { bytes } of pages) yield bytes;
}
