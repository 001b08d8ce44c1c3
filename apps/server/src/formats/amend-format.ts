import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { BUILT_IN_PREFIX } from '#libs/formats';
import { Vault } from '#libs/streams';
import { amendFormat, type VersionName } from '#libs/vault';
import { receiptOf } from '../http/answers.js';
import type { Caller } from '../http/authentication.js';
import { Flag } from '../http/fields.js';
import type { Submission } from '../http/submission.js';
import { type FormatReceipt, Notes } from './register-format.js';

export class Amendment {
  @Flag({
    optional: true,
    description: 'A version that is not active accepts no annotation, new or stored.',
    example: true,
  })
  active?: boolean;

  @Notes()
  notes?: string;
}

export class AmendFormat extends Command<FormatReceipt> {
  constructor(
    readonly caller: Caller,
    readonly target: VersionName,
    readonly amendment: Submission<Amendment>,
  ) {
    super();
  }
}

@CommandHandler(AmendFormat)
export class AmendFormatHandler implements ICommandHandler<AmendFormat> {
  constructor(private readonly vault: Vault) {}

  async execute({ caller, target, amendment }: AmendFormat): Promise<FormatReceipt> {
    const isRefused = target.name.startsWith(BUILT_IN_PREFIX) && amendment.draft.active === false;
    const { active, notes } = amendment.accept(
      isRefused ? [{ pointer: '/active', detail: 'must stay true for a built-in format' }] : [],
    );
    const outcome = await this.vault.changeRegistry(caller.origin, (registry) =>
      amendFormat(registry, { ...target, active, notes }),
    );
    return { ...receiptOf(target.name, outcome), ...target };
  }
}
