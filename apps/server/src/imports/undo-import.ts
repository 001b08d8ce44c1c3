import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { mustWriteFor } from '#libs/access';
import { Importer } from '#libs/importer';
import { Vault } from '#libs/streams';
import type { Receipt } from '../http/answers.js';
import type { Caller } from '../http/authentication.js';
import { runFor } from './read-import.js';

export class UndoImport extends Command<Receipt> {
  constructor(
    readonly caller: Caller,
    readonly id: string,
  ) {
    super();
  }
}

@CommandHandler(UndoImport)
export class UndoImportHandler implements ICommandHandler<UndoImport> {
  constructor(
    private readonly vault: Vault,
    private readonly importer: Importer,
  ) {}

  async execute({ caller, id }: UndoImport): Promise<Receipt> {
    const run = await runFor(caller, id, this.vault);
    if (run.institution) mustWriteFor(caller.agent, run.institution);
    return { ...(await this.importer.undo(id, run, caller.agent.id)), changed: true };
  }
}
