import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { catalogueOf, readPeriod } from '#libs/formats';
import { placesOfLink, refuseIfRing, turnOfLink, whyNotBetween } from '#libs/link-types';
import { Turns, Vault } from '#libs/streams';
import { type Json, linkKeyOf, type LinkName, Refusal, refuseIfMerged, stateLink } from '#libs/vault';
import { receiptOf, type Written } from '../http/answers.js';
import type { Caller } from '../http/authentication.js';
import { Period, Text } from '../http/fields.js';
import type { Submission } from '../http/submission.js';
import { checkIfEntityMatches, writable } from './writing.js';

export class Relation {
  @Period({ description: 'When it holds or held.', example: { value: '1873-1893' } })
  period?: Json;

  @Text({ optional: true, maxLength: 2000, description: 'It is public.', example: 'As its director' })
  note?: string;
}

export class StateRelation extends Command<Written> {
  constructor(
    readonly caller: Caller,
    readonly id: string,
    readonly name: LinkName,
    readonly relation: Submission<Relation>,
    readonly ifMatch?: string,
  ) {
    super();
  }
}

@CommandHandler(StateRelation)
export class StateRelationHandler implements ICommandHandler<StateRelation> {
  private readonly turns = new Turns();

  constructor(private readonly vault: Vault) {}

  /** Within this process, no other relation that bears on this one is written between the checks and the write. */
  async execute(command: StateRelation): Promise<Written> {
    const [place] = placesOfLink('entity', command.id, command.name);
    return this.turns.take(turnOfLink(place.holder, place), () => this.state(command));
  }

  private async state({ caller, id, name, relation, ifMatch }: StateRelation): Promise<Written> {
    const [usual, opposite] = placesOfLink('entity', id, name);
    const { period, faults } = readPeriod(relation.draft.period, catalogueOf(caller.registry));
    const { note } = relation.accept(faults);

    const subject = writable(caller, await this.vault.entities.load(id));
    const other = await this.vault.entities.load(name.target);
    if (!other) throw new Refusal('not-found', `There is no entity ${name.target} to link to.`);
    [subject, other].forEach(refuseIfMerged);

    const standsOpposite = opposite && other.links.has(linkKeyOf(opposite)) && !subject.links.has(linkKeyOf(usual));
    const { holder, type, target } = standsOpposite ? opposite : usual;
    const [from, to] = holder === id ? [subject, other] : [other, subject];
    const whyNot = whyNotBetween(type, from.description.class, to.description.class);
    if (whyNot) throw new Refusal('invalid', `The link ${whyNot}.`);
    const stands = from.links.has(linkKeyOf({ type, target }));
    if (!stands) await refuseIfRing(holder, { type, target }, (each) => this.vault.entities.load(each));

    const outcome = await this.vault.entities.execute(holder, caller.origin, (found) => {
      checkIfEntityMatches(holder === id ? found : subject, ifMatch);
      return stateLink(writable(caller, found), { type, target, period, note });
    });
    const isNew = outcome.events.length > 0 && !stands;
    return { effect: isNew ? 'created' : 'applied', receipt: receiptOf(holder, outcome) };
  }
}
