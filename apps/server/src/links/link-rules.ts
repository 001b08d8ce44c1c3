import { Injectable } from '@nestjs/common';
import { inverseOf, refuseIfRing, turnOfLink } from '#libs/link-types';
import { Turns, Vault } from '#libs/streams';
import { type LinkName, linkKeyOf, Refusal } from '#libs/vault';

/** The rules for links that no one stream can guard. They hold for links made by hand and for accepted proposals. */
@Injectable()
export class LinkRules {
  private readonly turns = new Turns();

  constructor(private readonly vault: Vault) {}

  /** Within this process, no other link that bears on this one is written between the checks and the write. */
  inTurn<Result>(source: string, link: LinkName, work: () => Promise<Result>): Promise<Result> {
    return this.turns.take(turnOfLink(source, link), work);
  }

  /** Whether the link is symmetric and is stored on its other end. */
  async isLinkedBack(source: string, { type, target }: LinkName): Promise<boolean> {
    if (inverseOf(type) !== type) return false;
    return !!(await this.vault.objects.glance(target))?.links.has(linkKeyOf({ type, target: source }));
  }

  /** A withdrawn object counts too, for it may come back. */
  async refuseIfRing(source: string, link: LinkName): Promise<void> {
    if (source === link.target) throw new Refusal('invalid', 'An object cannot be linked to itself.');
    await refuseIfRing(source, link, (id) => this.vault.objects.glance(id));
  }
}
