import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { knownTo, mustCurate } from '#libs/access';
import { Vault } from '#libs/streams';
import { liftRestriction, restrictObject } from '#libs/vault';
import { type Receipt, receiptOf } from '../http/answers.js';
import type { Caller } from '../http/authentication.js';
import { Text } from '../http/fields.js';
import { checkIfMatch } from './if-match.js';

export class Restriction {
  @Text({
    maxLength: 2000,
    description: 'Kept in the history, and not shown to the public.',
    example: "Claim by the artist's heirs",
  })
  reason!: string;
}

export class ChangeRestriction extends Command<Receipt> {
  constructor(
    readonly caller: Caller,
    readonly id: string,
    readonly change: { readonly impose: Restriction } | { readonly lift: Partial<Restriction> },
    readonly ifMatch?: string,
  ) {
    super();
  }
}

@CommandHandler(ChangeRestriction)
export class ChangeRestrictionHandler implements ICommandHandler<ChangeRestriction> {
  constructor(private readonly vault: Vault) {}

  async execute({ caller, id, change, ifMatch }: ChangeRestriction): Promise<Receipt> {
    const outcome = await this.vault.objects.execute(id, caller.origin, (state) => {
      const object = knownTo(caller.agent, state);
      mustCurate(caller.agent, object.institution);
      checkIfMatch(object, ifMatch);
      return 'impose' in change ? restrictObject(object, change.impose) : liftRestriction(object, change.lift);
    });
    return receiptOf(id, outcome);
  }
}
