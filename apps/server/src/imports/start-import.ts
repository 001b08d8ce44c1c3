import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { mustWriteFor } from '#libs/access';
import { type DryRun, Importer } from '#libs/importer';
import type { Receipt } from '../http/answers.js';
import type { Caller } from '../http/authentication.js';
import { harvestMarkIn, type ImportParameters, optionsIn } from './parameters.js';

export class StartImport extends Command<Receipt | DryRun> {
  constructor(
    readonly caller: Caller,
    readonly parameters: ImportParameters,
    readonly file: AsyncIterable<Buffer>,
    readonly leaving: AbortSignal,
  ) {
    super();
  }
}

@CommandHandler(StartImport)
export class StartImportHandler implements ICommandHandler<StartImport> {
  constructor(private readonly importer: Importer) {}

  async execute({ caller, parameters, file, leaving }: StartImport): Promise<Receipt | DryRun> {
    const { institution, fileName, mapping, source, title, dryRun } = parameters;
    if (institution) mustWriteFor(caller.agent, institution);
    const [options, harvest] = [optionsIn(parameters), harvestMarkIn(parameters)];
    const request = { agent: caller.agent.id, institution, fileName, options, mapping, source, harvest, title };
    return dryRun
      ? this.importer.tryOut(file, request, leaving)
      : { ...(await this.importer.start(file, request)), changed: true };
  }
}
