import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import type { Page } from '#libs/paging';
import { Projector } from '#libs/projector';
import { Vault } from '#libs/streams';
import { existingEntity } from '#libs/vault';
import { type PointingHit, Search, searchProjection, type Sort, SORTS, type Viewpoint } from '#projections/search';
import { OneOf } from '../http/fields.js';
import { ListParameters, MinPosition } from '../http/parameters.js';

export class EntityObjectParameters extends ListParameters {
  @OneOf(SORTS.filter((sort) => sort !== 'relevance'), { optional: true, description: 'A minus reverses the order.' })
  sort: Sort = 'title';

  @MinPosition()
  minPosition?: string;
}

export class ListEntityObjects extends Query<Page<PointingHit>> {
  constructor(
    readonly viewpoint: Viewpoint,
    readonly id: string,
    readonly parameters: EntityObjectParameters,
  ) {
    super();
  }
}

@QueryHandler(ListEntityObjects)
export class ListEntityObjectsHandler implements IQueryHandler<ListEntityObjects> {
  constructor(
    private readonly vault: Vault,
    private readonly projector: Projector,
    private readonly search: Search,
  ) {}

  async execute({ viewpoint, id, parameters }: ListEntityObjects): Promise<Page<PointingHit>> {
    existingEntity(await this.vault.entities.load(id));
    if (!parameters.minPosition) await this.projector.view(searchProjection.name).settle();
    return this.search.pointingTo(id, viewpoint, parameters);
  }
}
