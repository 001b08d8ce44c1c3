import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type LinkPlace, placesOfLink } from '#libs/link-types';
import { Vault } from '#libs/streams';
import { endLink, linkKeyOf, type LinkName } from '#libs/vault';
import { type Receipt, receiptOf } from '../http/answers.js';
import type { Caller } from '../http/authentication.js';
import { checkIfEntityMatches, writable } from './writing.js';

export class EndRelation extends Command<Receipt> {
  constructor(
    readonly caller: Caller,
    readonly id: string,
    readonly name: LinkName,
    readonly ifMatch?: string,
  ) {
    super();
  }
}

@CommandHandler(EndRelation)
export class EndRelationHandler implements ICommandHandler<EndRelation> {
  constructor(private readonly vault: Vault) {}

  async execute({ caller, id, name, ifMatch }: EndRelation): Promise<Receipt> {
    const places = placesOfLink('entity', id, name);
    const subject = writable(caller, await this.vault.entities.load(id));
    checkIfEntityMatches(subject, ifMatch);

    // A file may have delivered a symmetric link from both ends. It is ended at neither unless it may be at both.
    const held: LinkPlace[] = [];
    for (const place of places) {
      const holder = await this.vault.entities.load(place.holder);
      if (holder?.links.has(linkKeyOf(place)) && writable(caller, holder)) held.push(place);
    }

    let receipt: Receipt = { id, revision: subject.revision, position: subject.position, changed: false };
    for (const place of held) {
      const outcome = await this.vault.entities.execute(place.holder, caller.origin, (holder) => {
        if (place.holder === id) checkIfEntityMatches(holder, ifMatch);
        return endLink(holder, place);
      });
      receipt = receiptOf(place.holder, outcome);
    }
    return receipt;
  }
}
