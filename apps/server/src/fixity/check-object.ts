import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { knownTo, mustRecordFor } from '#libs/access';
import { FixityChecker } from '#libs/fixity';
import { Vault } from '#libs/streams';
import type { FileName, LinkCheck } from '#libs/vault';
import { type Receipt, receiptOf } from '../http/answers.js';
import type { Caller } from '../http/authentication.js';
import { sightOf } from '../objects/representations.js';

export interface FixityReport extends Receipt {
  readonly ok: boolean;
  readonly items: readonly (Pick<FileName, 'name' | 'derivative' | 'sha256' | 'url'> &
    Pick<LinkCheck, 'outcome'> & { readonly detail?: string })[];
}

export class CheckObjectFixity extends Command<FixityReport> {
  constructor(
    readonly caller: Caller,
    readonly id: string,
    readonly leaving: AbortSignal,
  ) {
    super();
  }
}

@CommandHandler(CheckObjectFixity)
export class CheckObjectFixityHandler implements ICommandHandler<CheckObjectFixity> {
  constructor(
    private readonly vault: Vault,
    private readonly checker: FixityChecker,
  ) {}

  async execute({ caller, id, leaving }: CheckObjectFixity): Promise<FixityReport> {
    const { agent, origin } = caller;
    const object = knownTo(agent, await this.vault.objects.load(id));
    mustRecordFor(agent, object.institution);
    sightOf(caller, object).mustSeePast();
    const files = await this.checker.checkFiles(object, origin, leaving);
    const checks = [
      ...files.map(({ file, why }) => ({
        file,
        outcome: why ? ('fail' as const) : ('success' as const),
        detail: why && `It ${why}`,
      })),
      ...(await this.checker.checkLinks(object, origin, leaving)),
    ];
    const items = checks.map(({ file: { name, derivative, sha256, url }, ...verdict }) => ({
      name,
      derivative,
      sha256,
      url,
      ...verdict,
    }));
    const receipt = receiptOf(id, await this.vault.objects.execute(id, origin, () => []));
    return { ...receipt, changed: items.length > 0, ok: items.every(({ outcome }) => outcome !== 'fail'), items };
  }
}
