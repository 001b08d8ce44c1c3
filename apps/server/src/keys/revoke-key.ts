import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Vault } from '#libs/streams';
import { revokeKey } from '#libs/vault';
import { type Receipt, receiptOf } from '../http/answers.js';
import type { Caller } from '../http/authentication.js';

export class RevokeKey extends Command<Receipt> {
  constructor(
    readonly caller: Caller,
    readonly key: string,
  ) {
    super();
  }
}

@CommandHandler(RevokeKey)
export class RevokeKeyHandler implements ICommandHandler<RevokeKey> {
  constructor(private readonly vault: Vault) {}

  async execute({ caller, key }: RevokeKey): Promise<Receipt> {
    return receiptOf(key, await this.vault.changeRegistry(caller.origin, (registry) => revokeKey(registry, { key })));
  }
}
