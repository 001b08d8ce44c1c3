import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Vault } from '#libs/streams';
import { restoreEntity } from '#libs/vault';
import { type Receipt, receiptOf } from '../http/answers.js';
import type { Caller } from '../http/authentication.js';
import { Text } from '../http/fields.js';
import { checkIfEntityMatches, writable } from './writing.js';

export class Reasoned {
  @Text({ optional: true, maxLength: 2000, description: 'Anyone can read it in the history.' })
  reason?: string;
}

export class RestoreEntity extends Command<Receipt> {
  constructor(
    readonly caller: Caller,
    readonly id: string,
    readonly restoration: Reasoned,
    readonly ifMatch?: string,
  ) {
    super();
  }
}

@CommandHandler(RestoreEntity)
export class RestoreEntityHandler implements ICommandHandler<RestoreEntity> {
  constructor(private readonly vault: Vault) {}

  async execute({ caller, id, restoration, ifMatch }: RestoreEntity): Promise<Receipt> {
    const outcome = await this.vault.entities.execute(id, caller.origin, (found) => {
      const entity = writable(caller, found);
      checkIfEntityMatches(entity, ifMatch);
      return restoreEntity(entity, restoration);
    });
    return receiptOf(id, outcome);
  }
}
