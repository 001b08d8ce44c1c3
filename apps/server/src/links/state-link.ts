import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { ApiProperty } from '@nestjs/swagger';
import { IsInt, IsOptional, Max, Min } from 'class-validator';
import { isKnownTo, isPublic, knownTo, mustWriteFor } from '#libs/access';
import { catalogueOf, readPeriod } from '#libs/formats';
import { placesOfLink } from '#libs/link-types';
import { Vault } from '#libs/streams';
import { existing, type Json, linkKeyOf, type LinkName, Refusal, refuseIfWithdrawn, stateLink } from '#libs/vault';
import { type Receipt, receiptOf, type Written } from '../http/answers.js';
import type { Caller } from '../http/authentication.js';
import { Period, Text } from '../http/fields.js';
import type { Submission } from '../http/submission.js';
import { checkIfMatch } from '../objects/if-match.js';
import { LinkRules } from './link-rules.js';

const LAST_ORDER = 2 ** 31 - 1;
const message = `must be a whole number from 1 to ${LAST_ORDER}`;

export class LinkDetails {
  @ApiProperty({ description: 'Its place among the parts.', type: 'integer', minimum: 1, required: false, example: 1 })
  @IsOptional()
  @IsInt({ message })
  @Min(1, { message })
  @Max(LAST_ORDER, { message })
  order?: number;

  @Period({ description: 'When it holds or held.', example: { value: '1920-1939' } })
  period?: Json;

  @Text({ optional: true, maxLength: 2000, description: 'It is public.', example: 'The left wing' })
  note?: string;
}

/** `id` is that of the object that holds the link. */
export interface LinkReceipt extends Receipt {
  readonly warning?: string;
}

export class StateLink extends Command<Written<LinkReceipt>> {
  constructor(
    readonly caller: Caller,
    readonly id: string,
    readonly name: LinkName,
    readonly details: Submission<LinkDetails>,
    readonly ifMatch?: string,
  ) {
    super();
  }
}

@CommandHandler(StateLink)
export class StateLinkHandler implements ICommandHandler<StateLink> {
  constructor(
    private readonly vault: Vault,
    private readonly rules: LinkRules,
  ) {}

  async execute({ caller, id, name, details, ifMatch }: StateLink): Promise<Written<LinkReceipt>> {
    const { objects } = this.vault;
    const [usual, opposite] = placesOfLink('object', id, name);
    const subject = knownTo(caller.agent, await objects.load(id));
    refuseIfWithdrawn(subject);
    if (await this.vault.entities.glance(name.target))
      throw new Refusal('invalid', `${name.target} is an entity. An object points to one by a match, not by a link.`);
    const { period, faults } = readPeriod(details.draft.period, catalogueOf(caller.registry));
    const { order, note } = details.accept(faults);

    return this.rules.inTurn(usual.holder, usual, async () => {
      const standsOpposite = !subject.links.has(linkKeyOf(usual)) && (await this.rules.isLinkedBack(id, usual));
      const { holder, type, target } = opposite && standsOpposite ? opposite : usual;
      const link = { type, target, order, period, note };
      const before = knownTo(caller.agent, await objects.load(holder));
      // Whoever finds a symmetric link at its other end, just as they would have made it, has what they asked for.
      const isAsAsked = standsOpposite && stateLink(before, link).length === 0;
      mustWriteFor(caller.agent, (isAsAsked ? subject : before).institution);
      if (!before.links.has(linkKeyOf(link))) await this.rules.refuseIfRing(holder, link);

      const outcome = await objects.execute(holder, caller.origin, (found) => {
        const object = existing(found);
        checkIfMatch(holder === id ? object : subject, ifMatch);
        if (isAsAsked) return [];
        refuseIfWithdrawn(object);
        return stateLink(object, link);
      });
      const isNew = outcome.events.length > 0 && !before.links.has(linkKeyOf(link));
      const warning = await this.warningOf(caller, target);
      return { effect: isNew ? 'created' : 'applied', receipt: { ...receiptOf(holder, outcome), warning } };
    });
  }

  private async warningOf({ agent }: Caller, target: string): Promise<string | undefined> {
    const object = await this.vault.objects.glance(target);
    if (object && isPublic(object)) return undefined;
    const absence =
      !object || !isKnownTo(agent, object) ? 'does not exist' : object.withdrawn ? 'is withdrawn' : 'is restricted';
    return `The link is stored, but is not shown while ${target} ${absence}.`;
  }
}
