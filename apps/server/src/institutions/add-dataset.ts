import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { mustWriteFor } from '#libs/access';
import { Vault } from '#libs/streams';
import { addDataset, datasetNameOf, institutionOf } from '#libs/vault';
import { creation, receiptOf, type Written } from '../http/answers.js';
import type { Caller } from '../http/authentication.js';
import { Text } from '../http/fields.js';

export class NewDataset {
  @Text({ maxLength: 200, example: 'Paintings' })
  name!: string;
}

export class AddDataset extends Command<Written> {
  constructor(
    readonly caller: Caller,
    readonly institution: string,
    readonly dataset: NewDataset,
  ) {
    super();
  }
}

@CommandHandler(AddDataset)
export class AddDatasetHandler implements ICommandHandler<AddDataset> {
  constructor(private readonly vault: Vault) {}

  async execute({ caller, institution, dataset: { name } }: AddDataset): Promise<Written> {
    mustWriteFor(caller.agent, institutionOf(caller.registry, institution).code);
    const dataset = datasetNameOf(name);
    const outcome = await this.vault.changeRegistry(caller.origin, (registry) =>
      addDataset(registry, { institution, dataset }),
    );
    return creation(receiptOf(dataset, outcome));
  }
}
