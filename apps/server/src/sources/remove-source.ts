import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Vault } from '#libs/streams';
import { removeSource } from '#libs/vault';
import { type Receipt, receiptOf } from '../http/answers.js';
import type { Caller } from '../http/authentication.js';

export class RemoveSource extends Command<Receipt> {
  constructor(
    readonly caller: Caller,
    readonly name: string,
  ) {
    super();
  }
}

@CommandHandler(RemoveSource)
export class RemoveSourceHandler implements ICommandHandler<RemoveSource> {
  constructor(private readonly vault: Vault) {}

  async execute({ caller, name }: RemoveSource): Promise<Receipt> {
    return receiptOf(name, await this.vault.changeRegistry(caller.origin, (registry) => removeSource(registry, name)));
  }
}
