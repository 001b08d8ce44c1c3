import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Proposers } from '#libs/proposers';
import { Vault } from '#libs/streams';
import { type DefinitionKind, definitionOf, Refusal, removeDefinition } from '#libs/vault';
import { type Receipt, receiptOf } from '../http/answers.js';
import type { Caller } from '../http/authentication.js';
import { mustSteer, taskNamed } from './definitions.js';

export class RemoveDefinition extends Command<Receipt> {
  constructor(
    readonly caller: Caller,
    readonly kind: DefinitionKind,
    readonly name: string,
  ) {
    super();
  }
}

@CommandHandler(RemoveDefinition)
export class RemoveDefinitionHandler implements ICommandHandler<RemoveDefinition> {
  constructor(
    private readonly vault: Vault,
    private readonly proposers: Proposers,
  ) {}

  async execute({ caller, kind, name }: RemoveDefinition): Promise<Receipt> {
    if ('tied' in (await taskNamed(this.proposers, kind, name)).definition) {
      throw new Refusal(
        'wrong-state',
        `"${name}" comes from the x-vocabulary of a format. Change the format, or switch the vocabulary off.`,
      );
    }
    const outcome = await this.vault.changeRegistry(caller.origin, (registry) => {
      mustSteer(caller.agent, definitionOf(registry, kind, name).institution);
      return removeDefinition(registry, kind, name);
    });
    this.proposers.wake();
    return receiptOf(name, outcome);
  }
}
