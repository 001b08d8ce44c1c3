import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { mustWriteFor } from '#libs/access';
import { faultsOfMapping } from '#libs/readers';
import { Vault } from '#libs/streams';
import {
  admitInstitution,
  faultsUnder,
  INSTITUTION_CODE,
  type Mapping,
  mappingOf,
  Refusal,
  saveMapping,
} from '#libs/vault';
import { creation, type Receipt, receiptOf, type Written } from '../http/answers.js';
import type { Caller } from '../http/authentication.js';
import { Document } from '../http/fields.js';
import { mustBeName } from '../http/parameters.js';
import type { Submission } from '../http/submission.js';

export const MAPPING: Mapping = { kind: 'table', id: 'number', fields: [{ field: 'title', from: 'name', lang: 'pl' }] };

export class NewMapping {
  @Document({ example: MAPPING })
  mapping!: Mapping;
}

export type MappingReceipt = Receipt & { readonly name: string; readonly version: number };

export class SaveMapping extends Command<Written<MappingReceipt>> {
  constructor(
    readonly caller: Caller,
    readonly institution: string,
    readonly name: string,
    readonly submission: Submission<NewMapping>,
  ) {
    super();
  }
}

@CommandHandler(SaveMapping)
export class SaveMappingHandler implements ICommandHandler<SaveMapping> {
  constructor(private readonly vault: Vault) {}

  async execute({ caller, institution, name, submission }: SaveMapping): Promise<Written<MappingReceipt>> {
    if (!INSTITUTION_CODE.test(institution)) throw new Refusal('not-found', 'No institution can have this code.');
    mustWriteFor(caller.agent, institution);
    mustBeName(name, 'a mapping');
    const { draft } = submission;
    const { mapping } = submission.accept(draft.mapping ? faultsUnder('/mapping', faultsOfMapping(draft.mapping)) : []);

    await this.vault.changeRegistry(caller.origin, (registry) => admitInstitution(registry, institution));
    const outcome = await this.vault.changeRegistry(caller.origin, (registry) =>
      saveMapping(registry, { institution, name, mapping }),
    );
    return creation({
      ...receiptOf(name, outcome),
      name,
      version: mappingOf(outcome.state, institution, name).version,
    });
  }
}
