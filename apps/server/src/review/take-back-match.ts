import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { knownTo, mustReviewFor } from '#libs/access';
import { Vault } from '#libs/streams';
import { Refusal } from '#libs/vault';
import type { Caller } from '../http/authentication.js';
import { Text } from '../http/fields.js';
import { type DecisionReceipt, Decisions } from './decisions.js';
import { LONGEST_REASON } from './verdict.js';

export class Objection {
  @Text({ maxLength: LONGEST_REASON, description: 'It is not shown to the public.', example: 'Another Jan Matejko' })
  reason!: string;
}

export class TakeBackMatch extends Command<DecisionReceipt> {
  constructor(
    readonly caller: Caller,
    readonly match: { object: string; id: string },
    readonly objection: Objection,
    readonly ifMatch?: string,
  ) {
    super();
  }
}

/** It is a rejection, so the same match is not proposed again. */
@CommandHandler(TakeBackMatch)
export class TakeBackMatchHandler implements ICommandHandler<TakeBackMatch> {
  constructor(
    private readonly vault: Vault,
    private readonly decisions: Decisions,
  ) {}

  async execute({ caller, match, objection: { reason }, ifMatch }: TakeBackMatch): Promise<DecisionReceipt> {
    const object = knownTo(caller.agent, await this.vault.objects.load(match.object));
    mustReviewFor(caller.agent, object.institution);
    if (!object.proposals.get(match.id)?.match) throw new Refusal('not-found', 'This object has no such match.');
    return this.decisions.make(caller, { ...match, decision: 'reject', reason, ifMatch });
  }
}
