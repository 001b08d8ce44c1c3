import { Controller, Get, HttpCode, Param, Post, Req, UseGuards } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { Refusal } from '#libs/vault';
import { AdvanceDeposit, type DepositStep } from '../deposits/advance-deposit.js';
import { OpenDeposit } from '../deposits/open-deposit.js';
import { type DepositJson, ReadDeposit } from '../deposits/read-deposits.js';
import { bytesOf, TakesBytes } from '../files/declaration.js';
import type { Receipt } from '../http/answers.js';
import { type Caller, Insiders, Providers, TheCaller } from '../http/authentication.js';
import { Documented, EXAMPLE, receiptExample } from '../http/openapi.js';
import { ownUrlOf } from '../http/own-url.js';
import { IdPipe } from '../http/parameters.js';
import { type Submission, Submitted } from '../http/submission.js';
import { contentsOf, Ingest, type IngestStatus, ingestStatusOf, UploadEnd } from './ingest.js';
import { AnswersJson, checkClientId, ClientGuard, TakesClientId } from './protocol.js';
import { dataSetToWrite, isNamedBy, Resources } from './resources.js';

const STATUS: IngestStatus = { success: true, requestId: EXAMPLE.deposit, processingStatus: 'INCOMPLETE' };
const RECEIPT = { ...STATUS, ...receiptExample(EXAMPLE.deposit) };
const UPLOAD = {
  partId: '1',
  type: 'data',
  name: 'data-1.tif',
  uploadUrl: `https://vault.example.org/api/ingest/MNK/upload/${EXAMPLE.deposit}/1`,
};

@ApiTags('KRONIK@')
@Controller('api/ingest/:dataSetId')
@UseGuards(ClientGuard, AnswersJson)
@TakesClientId()
export class KronikaIngestController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
    private readonly resources: Resources,
  ) {}

  @Post()
  @Providers()
  @Documented('Declare the parts of a resource', {
    statuses: { 201: 'Each part has a URL to be sent to.' },
    example: { ...RECEIPT, contents: [UPLOAD] },
  })
  async declare(
    @TheCaller() caller: Caller,
    @Param('dataSetId') dataSetId: string,
    @Submitted(Ingest) ingest: Submission<Ingest>,
    @Req() request: FastifyRequest,
  ): Promise<Receipt & IngestStatus & { contents: object[] }> {
    checkClientId(caller, ingest.draft.clientId);
    const [dataSet, contents] = [dataSetToWrite(caller, dataSetId), contentsOf(ingest)];
    const known =
      contents.localId === undefined ? undefined : await this.resources.find(dataSet.institution, contents.localId);
    const receipt = await this.commands.execute(
      new OpenDeposit(caller, { ...dataSet, ...contents, localId: known?.localId ?? contents.localId }),
    );
    const base = `${ownUrlOf(request, caller)}/api/ingest/${encodeURIComponent(dataSetId)}/upload/${receipt.id}`;
    const uploads = contents.files.map(({ use: type, name }, index) => ({
      partId: String(index + 1),
      type,
      name,
      uploadUrl: `${base}/${index + 1}`,
    }));
    return { ...STATUS, ...receipt, requestId: receipt.id, contents: uploads };
  }

  @Post('upload/:requestId/:partId')
  @HttpCode(200)
  @Providers()
  @TakesBytes()
  @Documented('Upload one part', { example: RECEIPT })
  upload(
    @TheCaller() caller: Caller,
    @Param('dataSetId') dataSetId: string,
    @Param('requestId', IdPipe) id: string,
    @Param('partId') partId: string,
    @Req() request: FastifyRequest,
  ): Promise<Receipt & IngestStatus> {
    return this.advance(caller, dataSetId, id, { do: 'receive', part: Number(partId), content: bytesOf(request) });
  }

  @Post(':requestId')
  @HttpCode(202)
  @Providers()
  @Documented('Say that all parts have been uploaded', {
    statuses: { 202: 'They are being checked.' },
    example: { ...RECEIPT, processingStatus: 'INPROGRESS' },
  })
  end(
    @TheCaller() caller: Caller,
    @Param('dataSetId') dataSetId: string,
    @Param('requestId', IdPipe) id: string,
    @Submitted(UploadEnd) end: Submission<UploadEnd>,
  ): Promise<Receipt & IngestStatus> {
    checkClientId(caller, end.accept().clientId);
    return this.advance(caller, dataSetId, id, { do: 'submit', waits: false });
  }

  @Get(':requestId')
  @Insiders()
  @Documented('Follow an ingest', {
    example: { ...STATUS, processingStatus: 'SUCCESS', resourceId: EXAMPLE.object, errors: [], warnings: [] },
  })
  async status(
    @TheCaller() caller: Caller,
    @Param('dataSetId') dataSetId: string,
    @Param('requestId', IdPipe) id: string,
  ): Promise<IngestStatus> {
    return ingestStatusOf(await this.depositIn(caller, dataSetId, id));
  }

  private async advance(
    caller: Caller,
    dataSetId: string,
    id: string,
    step: DepositStep,
  ): Promise<Receipt & IngestStatus> {
    await this.depositIn(caller, dataSetId, id);
    const deposit = await this.commands.execute(new AdvanceDeposit(caller, id, step));
    const { revision, position, changed } = deposit;
    return { ...ingestStatusOf(deposit), id, revision, position, changed };
  }

  private async depositIn(caller: Caller, dataSetId: string, id: string): Promise<DepositJson> {
    const deposit = await this.queries.execute(new ReadDeposit(caller, id));
    if (
      !isNamedBy(caller.registry, dataSetId, {
        dataset: deposit.dataset ?? deposit.institution,
        institution: deposit.institution,
      })
    )
      throw new Refusal('not-found', `The dataset "${dataSetId}" has no such request.`);
    return deposit;
  }
}
