import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { knownTo, mustWriteFor } from '#libs/access';
import { Vault } from '#libs/streams';
import { withdrawObject } from '#libs/vault';
import { type Receipt, receiptOf } from '../http/answers.js';
import type { Caller } from '../http/authentication.js';
import type { Reason } from '../http/parameters.js';
import { checkIfMatch } from './if-match.js';

export class WithdrawObject extends Command<Receipt> {
  constructor(
    readonly caller: Caller,
    readonly id: string,
    readonly withdrawal: Reason,
    readonly ifMatch?: string,
  ) {
    super();
  }
}

@CommandHandler(WithdrawObject)
export class WithdrawObjectHandler implements ICommandHandler<WithdrawObject> {
  constructor(private readonly vault: Vault) {}

  async execute({ caller, id, withdrawal, ifMatch }: WithdrawObject): Promise<Receipt> {
    const outcome = await this.vault.objects.execute(id, caller.origin, (state) => {
      const object = knownTo(caller.agent, state);
      mustWriteFor(caller.agent, object.institution);
      checkIfMatch(object, ifMatch);
      return withdrawObject(object, withdrawal);
    });
    return receiptOf(id, outcome);
  }
}
