import { Injectable } from '@nestjs/common';
import { inverseOf } from '#libs/link-types';
import { Turns, Vault } from '#libs/streams';
import { type LinkName, linkKeyOf, Refusal } from '#libs/vault';

const PART_OF = 'partOf';

/** The rules for links that no one stream can guard. They hold for links made by hand and for accepted proposals. */
@Injectable()
export class LinkRules {
  private readonly turns = new Turns();

  constructor(private readonly vault: Vault) {}

  /** Within this process, no other link that bears on this one is written between the checks and the write. */
  inTurn<Result>(source: string, { type, target }: LinkName, work: () => Promise<Result>): Promise<Result> {
    return this.turns.take(type === PART_OF ? type : [type, ...[source, target].sort()].join(), work);
  }

  /** Whether the link is symmetric and is stored on its other end. */
  async isLinkedBack(source: string, { type, target }: LinkName): Promise<boolean> {
    if (inverseOf(type) !== type) return false;
    return !!(await this.vault.objects.glance(target))?.links.has(linkKeyOf({ type, target: source }));
  }

  /** A withdrawn object counts too, for it may come back. */
  async refuseIfRing(source: string, { type, target }: LinkName): Promise<void> {
    if (source === target) throw new Refusal('invalid', 'An object cannot be linked to itself.');
    if (type !== PART_OF) return;
    const wholes = new Set([target]);
    for (const whole of wholes) {
      const links = (await this.vault.objects.glance(whole))?.links.values() ?? [];
      for (const link of links) if (link.type === PART_OF) wholes.add(link.target);
      if (wholes.has(source))
        throw new Refusal('wrong-state', `${target} is a part of ${source}, so it cannot also be its whole.`);
    }
  }
}
