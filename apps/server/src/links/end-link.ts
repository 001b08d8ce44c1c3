import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { knownTo, mustWriteFor, writesFor } from '#libs/access';
import { type LinkPlace, placesOfLink } from '#libs/link-types';
import { Vault } from '#libs/streams';
import { endLink, existing, type HeritageObject, linkKeyOf, type LinkName } from '#libs/vault';
import { type Receipt, receiptOf } from '../http/answers.js';
import type { Caller } from '../http/authentication.js';
import { checkIfMatch } from '../objects/if-match.js';

export class EndLink extends Command<Receipt> {
  constructor(
    readonly caller: Caller,
    readonly id: string,
    readonly name: LinkName,
    readonly ifMatch?: string,
  ) {
    super();
  }
}

/** Allowed on a withdrawn object too, so that a link need not come back with it. */
@CommandHandler(EndLink)
export class EndLinkHandler implements ICommandHandler<EndLink> {
  constructor(private readonly vault: Vault) {}

  async execute(command: EndLink): Promise<Receipt> {
    const { caller, id, name } = command;
    const places = placesOfLink('object', id, name);
    const subject = knownTo(caller.agent, await this.vault.objects.load(id));
    const other = await this.vault.objects.load(name.target);
    const holderOf = ({ holder }: LinkPlace): HeritageObject => existing(holder === id ? subject : other);

    // Two processes at once, or two imports, may have put a symmetric link at both ends.
    const held = places.filter((place) => (place.holder === id ? subject : other)?.links.has(linkKeyOf(place)));
    const [first = held[0] ?? places[0], second] = held.filter((place) =>
      writesFor(caller.agent, holderOf(place).institution),
    );
    const receipt = await this.end(command, first, subject);
    if (second) await this.end(command, second, subject);
    return receipt;
  }

  private async end({ caller, ifMatch }: EndLink, place: LinkPlace, subject: HeritageObject): Promise<Receipt> {
    const outcome = await this.vault.objects.execute(place.holder, caller.origin, (found) => {
      const object = existing(found);
      mustWriteFor(caller.agent, object.institution);
      checkIfMatch(object.id === subject.id ? object : subject, ifMatch);
      return endLink(object, place);
    });
    return receiptOf(place.holder, outcome);
  }
}
