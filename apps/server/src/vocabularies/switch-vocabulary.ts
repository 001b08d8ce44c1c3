import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { mustKeepScheme } from '#libs/access';
import { Vault } from '#libs/streams';
import { Refusal, schemeOf, switchScheme } from '#libs/vault';
import { type Receipt, receiptOf } from '../http/answers.js';
import type { Caller } from '../http/authentication.js';
import { Flag } from '../http/fields.js';

export class VocabularySwitch {
  @Flag({ example: false })
  active!: boolean;
}

export class SwitchVocabulary extends Command<Receipt> {
  constructor(
    readonly caller: Caller,
    readonly name: string,
    readonly active: boolean,
  ) {
    super();
  }
}

@CommandHandler(SwitchVocabulary)
export class SwitchVocabularyHandler implements ICommandHandler<SwitchVocabulary> {
  constructor(private readonly vault: Vault) {}

  async execute({ caller, name, active }: SwitchVocabulary): Promise<Receipt> {
    const outcome = await this.vault.changeRegistry(caller.origin, (registry) => {
      const scheme = schemeOf(registry, name);
      mustKeepScheme(caller.agent, scheme);
      if (scheme.service && caller.agent.role !== 'admin')
        throw new Refusal('forbidden', 'Only an admin may switch an outside vocabulary off or on.');
      return switchScheme(registry, { name, active });
    });
    return receiptOf(schemeOf(outcome.state, name).name, outcome);
  }
}
