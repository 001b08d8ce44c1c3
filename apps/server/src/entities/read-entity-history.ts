import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { EntitySight } from '#libs/access';
import { type Page, pageThrough, type Paging } from '#libs/paging';
import { Vault } from '#libs/streams';
import { entityAfter, existingEntity } from '#libs/vault';
import type { Visitor } from '../http/authentication.js';
import { eventJson, type EventJson } from '../objects/representations.js';

export class ReadEntityHistory extends Query<Page<EventJson>> {
  constructor(
    readonly visitor: Visitor,
    readonly id: string,
    readonly paging: Paging,
  ) {
    super();
  }
}

@QueryHandler(ReadEntityHistory)
export class ReadEntityHistoryHandler implements IQueryHandler<ReadEntityHistory> {
  constructor(private readonly vault: Vault) {}

  async execute({ visitor, id, paging }: ReadEntityHistory): Promise<Page<EventJson>> {
    const history = await this.vault.entities.history(id);
    const sight = new EntitySight(visitor.viewer, existingEntity(entityAfter(history)), visitor.registry);
    const page = pageThrough(history, paging);
    return { ...page, items: page.items.map((fact) => eventJson(sight.factOf(fact))) };
  }
}
