import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { mustWriteFor } from '#libs/access';
import { HarvestSchedule } from '#libs/harvest-schedule';
import { sourceOf } from '#libs/vault';
import { type Receipt, receiptOf } from '../http/answers.js';
import type { Caller } from '../http/authentication.js';
import { Switch } from '../http/fields.js';

export class HarvestParameters {
  @Switch({ description: 'Asks for all records, and not only for what has changed.' })
  full = false;
}

export class HarvestSource extends Command<Receipt> {
  constructor(
    readonly caller: Caller,
    readonly name: string,
    readonly parameters: HarvestParameters,
  ) {
    super();
  }
}

@CommandHandler(HarvestSource)
export class HarvestSourceHandler implements ICommandHandler<HarvestSource> {
  constructor(private readonly schedule: HarvestSchedule) {}

  async execute({ caller, name, parameters }: HarvestSource): Promise<Receipt> {
    const source = sourceOf(caller.registry, name);
    mustWriteFor(caller.agent, source.institution);
    return receiptOf(name, await this.schedule.request(source, caller.agent.id, parameters.full));
  }
}
