import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Vault } from '#libs/streams';
import { deprecateEntity, wrongTarget } from '#libs/vault';
import { type Receipt, receiptOf } from '../http/answers.js';
import type { Caller } from '../http/authentication.js';
import { Uuid } from '../http/fields.js';
import { Reasoned } from './restore-entity.js';
import { checkIfEntityMatches, writable } from './writing.js';

export class Deprecation extends Reasoned {
  @Uuid({ optional: true, description: 'The entity to use instead.' })
  replacedBy?: string;
}

export class DeprecateEntity extends Command<Receipt> {
  constructor(
    readonly caller: Caller,
    readonly id: string,
    readonly deprecation: Deprecation,
    readonly ifMatch?: string,
  ) {
    super();
  }
}

@CommandHandler(DeprecateEntity)
export class DeprecateEntityHandler implements ICommandHandler<DeprecateEntity> {
  constructor(private readonly vault: Vault) {}

  async execute({ caller, id, deprecation, ifMatch }: DeprecateEntity): Promise<Receipt> {
    const replacedBy = deprecation.replacedBy?.toLowerCase();
    if (replacedBy && !(await this.vault.entities.load(replacedBy)))
      throw wrongTarget('replacedBy', 'is the ID of no entity');

    const outcome = await this.vault.entities.execute(id, caller.origin, (found) => {
      const entity = writable(caller, found);
      checkIfEntityMatches(entity, ifMatch);
      return deprecateEntity(entity, { reason: deprecation.reason, replacedBy });
    });
    return receiptOf(id, outcome);
  }
}
