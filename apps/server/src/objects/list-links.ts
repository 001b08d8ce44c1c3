import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { knownTo } from '#libs/access';
import { linkTypesOf } from '#libs/link-types';
import type { Page } from '#libs/paging';
import { Projector } from '#libs/projector';
import { Vault } from '#libs/streams';
import { refuseIfWithdrawn } from '#libs/vault';
import { type ListedLink, listLinks, searchProjection } from '#projections/search';
import type { Visitor } from '../http/authentication.js';
import { OneOf } from '../http/fields.js';
import { ListParameters, MinPosition } from '../http/parameters.js';

export class LinkFilter extends ListParameters {
  @OneOf(linkTypesOf('object'), { optional: true, description: '`hasPart` lists the parts, in their order.' })
  type?: string;

  @MinPosition()
  minPosition?: string;
}

export class ListLinks extends Query<Page<ListedLink>> {
  constructor(
    readonly visitor: Visitor,
    readonly id: string,
    readonly filter: LinkFilter,
  ) {
    super();
  }
}

@QueryHandler(ListLinks)
export class ListLinksHandler implements IQueryHandler<ListLinks> {
  constructor(
    private readonly vault: Vault,
    private readonly projector: Projector,
  ) {}

  async execute({ visitor, id, filter }: ListLinks): Promise<Page<ListedLink>> {
    refuseIfWithdrawn(knownTo(visitor.viewer, await this.vault.objects.load(id)));
    const view = this.projector.view(searchProjection.name);
    if (!filter.minPosition) await view.settle();
    return view.read(filter.minPosition, (db) => listLinks(db, id, filter));
  }
}
