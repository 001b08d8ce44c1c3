import { Controller, Delete, Get, Param, Post, Put, Query, Req, Res } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Page } from '#libs/paging';
import { Refusal } from '#libs/vault';
import { bytesOf, TakesBytes } from '../files/declaration.js';
import type { Receipt } from '../http/answers.js';
import { Allow, type Caller, Insiders, Providers, TheCaller } from '../http/authentication.js';
import { Text } from '../http/fields.js';
import { Documented, EXAMPLE, listExample, receiptExample } from '../http/openapi.js';
import { IdPipe, ListParameters } from '../http/parameters.js';
import { type Submission, Submitted } from '../http/submission.js';
import { AdvanceDeposit, type DepositReceipt } from './advance-deposit.js';
import { NewDeposit, OpenDeposit, planOf } from './open-deposit.js';
import { type DepositJson, ListDeposits, ReadDeposit } from './read-deposits.js';

class Release {
  @Text({
    maxLength: 2000,
    description: 'Why it may go without a scan.',
    example: 'Scanned by hand: too large for the daemon',
  })
  reason!: string;
}

const DEPOSIT: DepositJson = {
  id: EXAMPLE.deposit,
  institution: 'MNK',
  localId: 'XII-209',
  state: 'stored',
  agent: EXAMPLE.agent,
  openedAt: EXAMPLE.time,
  changedAt: EXAMPLE.time,
  position: '1042',
  files: [{ part: 1, name: 'front.tif', use: 'data', received: true }],
  object: EXAMPLE.object,
  errors: [],
  warnings: [],
};
const ADVANCED = { ...DEPOSIT, ...receiptExample(DEPOSIT.id) };
const SETTLED = {
  statuses: { 200: 'All its files are stored.', 202: 'It is held until it can be scanned.' },
  example: ADVANCED,
};

function settled(reply: FastifyReply, deposit: DepositReceipt): DepositReceipt {
  const { state, errors = [] } = deposit;
  if (state === 'refused')
    throw new Refusal('file-refused', `${errors.map(({ detail }) => detail).join('. ')}. Nothing was stored.`, errors);
  reply.status(state === 'stored' ? 200 : 202);
  return deposit;
}

@ApiTags('Files')
@Controller('v1/deposits')
export class DepositsController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Post()
  @Providers()
  @Documented('Declare files that are to be stored together or not at all', {
    statuses: { 201: 'Its parts can now be sent.' },
    example: receiptExample(DEPOSIT.id),
  })
  open(@TheCaller() caller: Caller, @Submitted(NewDeposit) deposit: Submission<NewDeposit>): Promise<Receipt> {
    return this.commands.execute(new OpenDeposit(caller, planOf(deposit)));
  }

  @Put(':id/parts/:part')
  @Providers()
  @TakesBytes()
  @Documented('Send one file of a deposit into quarantine', {
    description: 'Parts count from 1, and can be sent again.',
    example: ADVANCED,
  })
  receive(
    @TheCaller() caller: Caller,
    @Param('id', IdPipe) id: string,
    @Param('part') part: string,
    @Req() request: FastifyRequest,
  ): Promise<DepositReceipt> {
    return this.commands.execute(
      new AdvanceDeposit(caller, id, { do: 'receive', part: Number(part), content: bytesOf(request) }),
    );
  }

  @Post(':id/submit')
  @Providers()
  @Documented('Have a deposit checked and stored', SETTLED)
  async submit(
    @TheCaller() caller: Caller,
    @Param('id', IdPipe) id: string,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<DepositReceipt> {
    return settled(reply, await this.commands.execute(new AdvanceDeposit(caller, id, { do: 'submit', waits: true })));
  }

  @Post(':id/release')
  @Allow('admin')
  @Documented('Let a held deposit go on without a scan', SETTLED)
  async release(
    @TheCaller() caller: Caller,
    @Param('id', IdPipe) id: string,
    @Submitted(Release) release: Submission<Release>,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<DepositReceipt> {
    return settled(
      reply,
      await this.commands.execute(new AdvanceDeposit(caller, id, { do: 'release', reason: release.accept().reason })),
    );
  }

  @Delete(':id')
  @Providers()
  @Documented('Cancel a deposit, and delete its files from quarantine', { example: ADVANCED })
  cancel(@TheCaller() caller: Caller, @Param('id', IdPipe) id: string): Promise<DepositReceipt> {
    return this.commands.execute(new AdvanceDeposit(caller, id, { do: 'cancel' }));
  }

  @Get()
  @Insiders()
  @Documented('List the deposits that are open, being checked or held', { example: listExample(DEPOSIT) })
  list(@TheCaller() caller: Caller, @Query() paging: ListParameters): Promise<Page<DepositJson>> {
    return this.queries.execute(new ListDeposits(caller, paging));
  }

  @Get(':id')
  @Insiders()
  @Documented('Follow a deposit', { example: DEPOSIT })
  read(@TheCaller() caller: Caller, @Param('id', IdPipe) id: string): Promise<DepositJson> {
    return this.queries.execute(new ReadDeposit(caller, id));
  }
}
