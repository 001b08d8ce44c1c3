import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { knownTo, mustWriteFor } from '#libs/access';
import { Vault } from '#libs/streams';
import { existing, objectAfter, revertDescription } from '#libs/vault';
import type { Receipt } from '../http/answers.js';
import type { Caller } from '../http/authentication.js';
import { Count } from '../http/fields.js';
import { withKey } from '../http/idempotency.js';
import type { Submission } from '../http/submission.js';
import { appendOnce } from '../objects/append-once.js';
import type { Conditions } from '../objects/if-match.js';

export class Reversion {
  @Count({ description: 'The revision whose core description is to hold again.', example: 1 })
  revision!: number;
}

export class RevertDescription extends Command<Receipt> {
  constructor(
    readonly caller: Caller,
    readonly objectId: string,
    readonly reversion: Submission<Reversion>,
    readonly conditions: Conditions,
  ) {
    super();
  }
}

@CommandHandler(RevertDescription)
export class RevertDescriptionHandler implements ICommandHandler<RevertDescription> {
  constructor(private readonly vault: Vault) {}

  async execute({
    caller,
    objectId,
    reversion,
    conditions: { ifMatch, idempotencyKey },
  }: RevertDescription): Promise<Receipt> {
    const history = await this.vault.objects.history(objectId);
    const earlier = existing(objectAfter(history.slice(0, (reversion.draft.revision ?? 0) + 1)));
    mustWriteFor(caller.agent, knownTo(caller.agent, objectAfter(history)).institution);

    const isDescribed = earlier.coreHashDiff !== undefined && earlier.revision === reversion.draft.revision;
    const detail = `must be one with a description, from 1 to ${history.length - 1}`;
    reversion.accept(isDescribed ? [] : [{ pointer: '/revision', detail }]);

    const origin = withKey(caller.origin, idempotencyKey, { revertTo: earlier.revision });
    const { revision, position, changed } = await appendOnce(this.vault, { objectId, origin, ifMatch }, (object) =>
      revertDescription(object, earlier),
    );
    return { id: objectId, revision, position, changed };
  }
}
