import { Controller, Delete, Get, Headers, HttpCode, Param, Post, Query, Req, Res } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { answer, withEtag } from '../http/answers.js';
import { Allow, type Caller, TheCaller } from '../http/authentication.js';
import { keyIn } from '../http/idempotency.js';
import { Documented, HonoursIdempotencyKey, HonoursIfMatch } from '../http/openapi.js';
import { IdPipe } from '../http/parameters.js';
import { type Submission, Submitted } from '../http/submission.js';
import { DecideItem, ItemVerdict } from './decide-item.js';
import { type BulkOutcome, BulkVerdict, DecideMany, MOST_ITEMS } from './decide-many.js';
import type { DecisionReceipt } from './decisions.js';
import { BULK_EXAMPLE, DECISION_EXAMPLE, QUEUE_EXAMPLE } from './examples.js';
import { ListQueue, type Queue, QueueParameters } from './list-queue.js';
import { MatchByHand, NewMatch } from './match-by-hand.js';
import { Objection, TakeBackMatch } from './take-back-match.js';

const Reviewers = (): MethodDecorator => Allow('admin', 'curator');

@ApiTags('Review')
@Controller('v1')
export class ReviewController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Get('review')
  @Allow('admin', 'archivist', 'curator', 'integrator', 'contributor')
  @Documented('List what awaits review, or has had it', {
    description: "Oldest first. A curator sees their institution's items, and a contributor their own.",
    example: QUEUE_EXAMPLE,
  })
  list(@TheCaller() caller: Caller, @Query() parameters: QueueParameters): Promise<Queue> {
    return this.queries.execute(new ListQueue(caller, parameters));
  }

  @Post('review')
  @HttpCode(200)
  @Reviewers()
  @Documented('Accept or reject many items', {
    description: `Each gets its own result. One request decides ${MOST_ITEMS} at most.`,
    example: BULK_EXAMPLE,
  })
  decideMany(
    @TheCaller() caller: Caller,
    @Submitted(BulkVerdict) verdict: Submission<BulkVerdict>,
    @Req() request: FastifyRequest,
  ): Promise<BulkOutcome> {
    return this.commands.execute(new DecideMany(caller, verdict, request.log));
  }

  @Post('review/:objectId/:item')
  @HttpCode(200)
  @Reviewers()
  @HonoursIfMatch()
  @HonoursIdempotencyKey()
  @Documented('Accept or reject a contribution or a proposal', {
    description: 'A decision can be reversed. Repeating one writes nothing.',
    example: DECISION_EXAMPLE,
  })
  async decide(
    @TheCaller() caller: Caller,
    @Param('objectId', IdPipe) object: string,
    @Param('item', IdPipe) id: string,
    @Submitted(ItemVerdict) verdict: Submission<ItemVerdict>,
    @Res({ passthrough: true }) reply: FastifyReply,
    @Headers('if-match') ifMatch?: string,
    @Headers('idempotency-key') key?: string,
  ): Promise<DecisionReceipt> {
    const command = new DecideItem(caller, { object, id }, verdict, { ifMatch, idempotencyKey: keyIn(key) });
    return withEtag(reply, await this.commands.execute(command));
  }

  @Post('objects/:id/matches')
  @Reviewers()
  @HonoursIfMatch()
  @HonoursIdempotencyKey()
  @Documented('Match a text to a term by hand', {
    statuses: { 201: 'The match holds now.', 200: 'It held already.' },
    example: DECISION_EXAMPLE,
  })
  async match(
    @TheCaller() caller: Caller,
    @Param('id', IdPipe) id: string,
    @Submitted(NewMatch) match: Submission<NewMatch>,
    @Res({ passthrough: true }) reply: FastifyReply,
    @Headers('if-match') ifMatch?: string,
    @Headers('idempotency-key') key?: string,
  ): Promise<DecisionReceipt> {
    const command = new MatchByHand(caller, id, match, { ifMatch, idempotencyKey: keyIn(key) });
    return withEtag(reply, answer(reply, await this.commands.execute(command)));
  }

  @Delete('objects/:id/matches/:matchId')
  @Reviewers()
  @HonoursIfMatch()
  @Documented('Take a match back', {
    description: 'It is then rejected, and is not proposed again.',
    example: { ...DECISION_EXAMPLE, status: 'rejected' },
  })
  async takeBack(
    @TheCaller() caller: Caller,
    @Param('id', IdPipe) object: string,
    @Param('matchId', IdPipe) id: string,
    @Query() objection: Objection,
    @Res({ passthrough: true }) reply: FastifyReply,
    @Headers('if-match') ifMatch?: string,
  ): Promise<DecisionReceipt> {
    return withEtag(reply, await this.commands.execute(new TakeBackMatch(caller, { object, id }, objection, ifMatch)));
  }
}
