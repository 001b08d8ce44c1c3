import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { mustWriteFor } from '#libs/access';
import { type DryRun, Importer } from '#libs/importer';
import { Vault } from '#libs/streams';
import type { Receipt } from '../http/answers.js';
import type { Caller } from '../http/authentication.js';
import { type IntakeParameters, optionsIn } from './parameters.js';
import { runFor } from './read-import.js';

export class RedoImport extends Command<Receipt | DryRun> {
  constructor(
    readonly caller: Caller,
    readonly id: string,
    readonly parameters: IntakeParameters,
    readonly leaving: AbortSignal,
  ) {
    super();
  }
}

@CommandHandler(RedoImport)
export class RedoImportHandler implements ICommandHandler<RedoImport> {
  constructor(
    private readonly vault: Vault,
    private readonly importer: Importer,
  ) {}

  async execute({ caller, id, parameters, leaving }: RedoImport): Promise<Receipt | DryRun> {
    const run = await runFor(caller, id, this.vault);
    if (run.institution) mustWriteFor(caller.agent, run.institution);
    const amendments = { agent: caller.agent.id, options: optionsIn(parameters), mapping: parameters.mapping };
    if (parameters.dryRun) return this.importer.tryRedo(id, run, amendments, leaving);
    return { ...(await this.importer.redo(id, run, amendments)), changed: true };
  }
}
