import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Vault } from '#libs/streams';
import { registerInstitution } from '#libs/vault';
import { creation, type Receipt, receiptOf, type Written } from '../http/answers.js';
import type { Caller } from '../http/authentication.js';
import { InstitutionCode, Text } from '../http/fields.js';

export class NewInstitution {
  @InstitutionCode({ description: 'Permanent, and compared without regard to case.' })
  code!: string;

  @Text({ example: 'Muzeum Narodowe w Krakowie' })
  name!: string;
}

export class RegisterInstitution extends Command<Written<Receipt & NewInstitution>> {
  constructor(
    readonly caller: Caller,
    readonly institution: NewInstitution,
  ) {
    super();
  }
}

@CommandHandler(RegisterInstitution)
export class RegisterInstitutionHandler implements ICommandHandler<RegisterInstitution> {
  constructor(private readonly vault: Vault) {}

  async execute({
    caller,
    institution: { code, name },
  }: RegisterInstitution): Promise<Written<Receipt & NewInstitution>> {
    const outcome = await this.vault.changeRegistry(caller.origin, (registry) =>
      registerInstitution(registry, { code, name }),
    );
    return creation({ ...receiptOf(code, outcome), code, name });
  }
}
