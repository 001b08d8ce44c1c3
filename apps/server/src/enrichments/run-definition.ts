import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Proposers } from '#libs/proposers';
import { Vault } from '#libs/streams';
import type { DefinitionKind } from '#libs/vault';
import { type Receipt, receiptOf } from '../http/answers.js';
import type { Caller } from '../http/authentication.js';
import { mustSteer, taskNamed } from './definitions.js';

export class RunDefinition extends Command<Receipt> {
  constructor(
    readonly caller: Caller,
    readonly kind: DefinitionKind,
    readonly name: string,
  ) {
    super();
  }
}

@CommandHandler(RunDefinition)
export class RunDefinitionHandler implements ICommandHandler<RunDefinition> {
  constructor(
    private readonly vault: Vault,
    private readonly proposers: Proposers,
  ) {}

  /** The order is no event. Its receipt has the registry's revision, and the end of the log to wait for. */
  async execute({ caller, kind, name }: RunDefinition): Promise<Receipt> {
    const task = await taskNamed(this.proposers, kind, name);
    mustSteer(caller.agent, task.definition.institution);
    await this.proposers.runAgain(task);
    const registry = await this.vault.changeRegistry(caller.origin, () => []);
    return { ...receiptOf(name, registry), position: await this.vault.log.head() };
  }
}
