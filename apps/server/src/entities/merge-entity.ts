import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { mustKeepScheme } from '#libs/access';
import { Vault } from '#libs/streams';
import { type Entity, mergeEntity, schemeOf, wrongTarget } from '#libs/vault';
import { type Receipt, receiptOf } from '../http/answers.js';
import type { Caller } from '../http/authentication.js';
import { Uuid } from '../http/fields.js';
import { EXAMPLE } from '../http/openapi.js';
import { Reasoned } from './restore-entity.js';
import { checkIfEntityMatches, writable } from './writing.js';

export class EntityMerger extends Reasoned {
  @Uuid({ description: 'The entity that stays.', example: EXAMPLE.entity })
  into!: string;
}

export class MergeEntity extends Command<Receipt> {
  constructor(
    readonly caller: Caller,
    readonly id: string,
    readonly merger: EntityMerger,
    readonly ifMatch?: string,
  ) {
    super();
  }
}

@CommandHandler(MergeEntity)
export class MergeEntityHandler implements ICommandHandler<MergeEntity> {
  constructor(private readonly vault: Vault) {}

  async execute({ caller, id, merger, ifMatch }: MergeEntity): Promise<Receipt> {
    const into = await this.chainFrom(merger.into.toLowerCase());
    const outcome = await this.vault.entities.execute(id, caller.origin, (found) => {
      const entity = writable(caller, found);
      // The survivor gains names and relations, and so does any on the way to it that is restored later.
      for (const { scheme } of into) mustKeepScheme(caller.agent, schemeOf(caller.registry, scheme));
      writable(caller, into.at(-1));
      checkIfEntityMatches(entity, ifMatch);
      return mergeEntity(entity, { into, reason: merger.reason });
    });
    return receiptOf(id, outcome);
  }

  private async chainFrom(id: string): Promise<[Entity, ...Entity[]]> {
    const first = await this.vault.entities.load(id);
    if (!first) throw wrongTarget('into', 'is the ID of no entity');
    const chain: [Entity, ...Entity[]] = [first];
    for (let last = first; last.mergedInto;) {
      const next = await this.vault.entities.load(last.mergedInto);
      if (!next || chain.some((each) => each.id === next.id)) break;
      chain.push(next);
      last = next;
    }
    return chain;
  }
}
