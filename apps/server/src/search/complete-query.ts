import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import type { Page } from '#libs/paging';
import { type Completion, Search } from '#projections/search';
import type { Visitor } from '../http/authentication.js';
import { Text, Whole } from '../http/fields.js';
import { ViewParameters } from '../http/parameters.js';

export class CompletionParameters extends ViewParameters {
  @Text({ optional: true, mayBeBlank: true, description: 'What has been typed so far.', example: 'wid' })
  q?: string;

  @Whole(1, 100, { description: 'How many to offer.' })
  limit = 10;
}

export class CompleteQuery extends Query<Page<Completion>> {
  constructor(
    readonly visitor: Visitor,
    readonly parameters: CompletionParameters,
  ) {
    super();
  }
}

@QueryHandler(CompleteQuery)
export class CompleteQueryHandler implements IQueryHandler<CompleteQuery> {
  constructor(private readonly search: Search) {}

  async execute({ visitor, parameters: { q = '', limit, minPosition } }: CompleteQuery): Promise<Page<Completion>> {
    const items = await this.search.complete(q, limit, { minPosition, baseUrl: visitor.registry.baseUrl });
    return { items, total: items.length, next: null };
  }
}
