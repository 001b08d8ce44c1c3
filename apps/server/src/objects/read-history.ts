import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { visibleFactsOf } from '#libs/access';
import { decodeCursor, isInteger, type Page, pageOf, type Paging } from '#libs/paging';
import { Vault } from '#libs/streams';
import { objectAfter } from '#libs/vault';
import type { Visitor } from '../http/authentication.js';
import { eventJson, type EventJson, sightOf } from './representations.js';

export class ReadHistory extends Query<Page<EventJson>> {
  constructor(
    readonly visitor: Visitor,
    readonly id: string,
    readonly paging: Paging,
  ) {
    super();
  }
}

@QueryHandler(ReadHistory)
export class ReadHistoryHandler implements IQueryHandler<ReadHistory> {
  constructor(private readonly vault: Vault) {}

  async execute({ visitor, id, paging: { cursor, limit } }: ReadHistory): Promise<Page<EventJson>> {
    const history = await this.vault.objects.history(id);
    const sight = sightOf(visitor, objectAfter(history));
    sight.mustSeePast();

    const after = cursor ? Number(decodeCursor(cursor, [isInteger])[0]) : -1;
    const visible = visibleFactsOf(history, sight);
    const fetched = visible.filter(({ revision }) => revision > after).slice(0, limit + 1);
    return pageOf(fetched.map(eventJson), limit, visible.length, ({ revision }) => [revision]);
  }
}
