import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import type { Caller } from '../http/authentication.js';
import { Count } from '../http/fields.js';
import type { Submission } from '../http/submission.js';
import type { Conditions } from '../objects/if-match.js';
import { type DecisionReceipt, Decisions } from './decisions.js';
import { faultsOfVerdict, VerdictFields } from './verdict.js';

export class ItemVerdict extends VerdictFields {
  @Count({
    optional: true,
    description: "The item's, as it was listed. Approving an annotation that has been edited needs it, or If-Match.",
    example: 2,
  })
  revision?: number;
}

export class DecideItem extends Command<DecisionReceipt> {
  constructor(
    readonly caller: Caller,
    readonly item: { object: string; id: string },
    readonly verdict: Submission<ItemVerdict>,
    readonly conditions: Conditions,
  ) {
    super();
  }
}

@CommandHandler(DecideItem)
export class DecideItemHandler implements ICommandHandler<DecideItem> {
  constructor(private readonly decisions: Decisions) {}

  async execute({ caller, item, verdict, conditions }: DecideItem): Promise<DecisionReceipt> {
    const { decision, reason, revision } = verdict.accept(faultsOfVerdict(verdict.draft));
    return this.decisions.make(caller, { ...item, ...conditions, decision, reason, revision });
  }
}
