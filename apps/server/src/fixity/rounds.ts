import { Command, CommandHandler, type ICommandHandler, type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { Damage, type DamagedFile, FixityRounds } from '#libs/fixity';
import { type Page, pageThrough } from '#libs/paging';
import { FIXITY_STREAM, type FixityRound } from '#libs/vault';
import { type Receipt, receiptOf } from '../http/answers.js';
import type { Caller } from '../http/authentication.js';
import type { ListParameters } from '../http/parameters.js';

/** Its items are the files that failed their last check. */
export interface FixityJson extends Page<DamagedFile> {
  readonly round?: FixityRound;
  readonly nextRoundAt?: string;
}

export class BeginFixityRound extends Command<Receipt> {
  constructor(readonly caller: Caller) {
    super();
  }
}

@CommandHandler(BeginFixityRound)
export class BeginFixityRoundHandler implements ICommandHandler<BeginFixityRound> {
  constructor(private readonly rounds: FixityRounds) {}

  async execute({ caller }: BeginFixityRound): Promise<Receipt> {
    return receiptOf(FIXITY_STREAM, await this.rounds.begin(caller.origin));
  }
}

export class ReadFixity extends Query<FixityJson> {
  constructor(readonly paging: ListParameters) {
    super();
  }
}

@QueryHandler(ReadFixity)
export class ReadFixityHandler implements IQueryHandler<ReadFixity> {
  constructor(
    private readonly rounds: FixityRounds,
    private readonly damage: Damage,
  ) {}

  async execute({ paging }: ReadFixity): Promise<FixityJson> {
    const round = await this.rounds.newest();
    return {
      round,
      nextRoundAt: (await this.rounds.dueAt(round))?.toISOString(),
      ...pageThrough(await this.damage.list(), paging),
    };
  }
}
