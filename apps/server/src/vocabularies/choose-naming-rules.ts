import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { writesFor } from '#libs/access';
import { strictValidator } from '#libs/formats';
import { Projector } from '#libs/projector';
import { Vault } from '#libs/streams';
import { chooseNamingRules, faultsUnder, institutionOf, Refusal } from '#libs/vault';
import { type Receipt, receiptOf } from '../http/answers.js';
import type { Caller } from '../http/authentication.js';
import { TextList } from '../http/fields.js';
import type { Submission } from '../http/submission.js';

const faultsOfRules = strictValidator({
  maxItems: 50,
  uniqueItems: true,
  items: { type: 'string', pattern: '\\S', maxLength: 200 },
});

export class NamingRules {
  @TextList({ description: 'Rule sets, the most wanted first. None takes the choice back.', example: ['CCO', 'RDA'] })
  rules!: string[];
}

export class ChooseNamingRules extends Command<Receipt> {
  constructor(
    readonly caller: Caller,
    readonly choice: Submission<NamingRules>,
    /** Without one, they are the rules of the vault. */
    readonly code?: string,
  ) {
    super();
  }
}

@CommandHandler(ChooseNamingRules)
export class ChooseNamingRulesHandler implements ICommandHandler<ChooseNamingRules> {
  constructor(
    private readonly vault: Vault,
    private readonly projector: Projector,
  ) {}

  async execute({ caller, choice, code }: ChooseNamingRules): Promise<Receipt> {
    const institution = code === undefined ? undefined : institutionOf(caller.registry, code).code;
    if (institution && !writesFor(caller.agent, institution))
      throw new Refusal('forbidden', `Only an admin or a curator of ${institution} may choose its naming rules.`);
    const { rules } = choice.accept(faultsUnder('/rules', faultsOfRules(choice.draft.rules ?? [])));
    const outcome = await this.vault.changeRegistry(caller.origin, (registry) =>
      chooseNamingRules(registry, { institution, rules }),
    );
    if (!institution) await this.projector.replayOutdated();
    return receiptOf(institution ?? 'naming-rules', outcome);
  }
}
