import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { mustWriteFor } from '#libs/access';
import { Deposits, DepositSteward } from '#libs/deposits';
import { type Outcome, Vault } from '#libs/streams';
import { existingDeposit, releaseDeposit } from '#libs/vault';
import { type Receipt, receiptOf } from '../http/answers.js';
import type { Caller } from '../http/authentication.js';
import { depositJson, type DepositJson } from './read-deposits.js';

export type DepositStep =
  | { readonly do: 'receive'; readonly part: number; readonly content: AsyncIterable<Buffer> }
  | { readonly do: 'submit'; readonly waits: boolean }
  | { readonly do: 'release'; readonly reason: string }
  | { readonly do: 'cancel' };

export type DepositReceipt = Receipt & DepositJson;

export class AdvanceDeposit extends Command<DepositReceipt> {
  constructor(
    readonly caller: Caller,
    readonly id: string,
    readonly step: DepositStep,
  ) {
    super();
  }
}

@CommandHandler(AdvanceDeposit)
export class AdvanceDepositHandler implements ICommandHandler<AdvanceDeposit> {
  constructor(
    private readonly vault: Vault,
    private readonly deposits: Deposits,
    private readonly steward: DepositSteward,
  ) {}

  async execute(command: AdvanceDeposit): Promise<DepositReceipt> {
    const { caller, id, step } = command;
    mustWriteFor(caller.agent, existingDeposit(await this.vault.deposits.load(id)).institution);
    const { changed } = receiptOf(id, await this.take(command));
    if (step.do === 'release' || (step.do === 'submit' && step.waits)) await this.deposits.settle(id);
    else if (step.do === 'submit') this.steward.wake(id);

    const now = await this.deposits.change(id, caller.origin, () => []);
    return { ...depositJson(id, existingDeposit(now.state)), ...receiptOf(id, now), changed };
  }

  private take({ caller: { origin }, id, step }: AdvanceDeposit): Promise<Outcome<unknown, unknown>> {
    const { deposits } = this;
    switch (step.do) {
      case 'receive':
        return deposits.receive(id, step.part, step.content, origin);
      case 'submit':
        return deposits.submit(id, origin);
      case 'release':
        return deposits.change(id, origin, (deposit) => releaseDeposit(deposit, step.reason));
      case 'cancel':
        return deposits.cancel(id, origin, 'The deposit was cancelled');
    }
  }
}
