import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { linkTypesOf } from '#libs/link-types';
import { Projector } from '#libs/projector';
import { Vault } from '#libs/streams';
import { existingEntity } from '#libs/vault';
import { type EntityLinks, listEntityLinks, searchProjection, type Viewpoint } from '#projections/search';
import { OneOf } from '../http/fields.js';
import { LabelledListParameters } from '../search/viewpoint.js';

export class EntityLinkFilter extends LabelledListParameters {
  @OneOf(linkTypesOf('entity'), { optional: true, description: '`narrower` lists the terms just below a concept.' })
  type?: string;
}

export class ListEntityLinks extends Query<EntityLinks> {
  constructor(
    readonly viewpoint: Viewpoint,
    readonly id: string,
    readonly filter: EntityLinkFilter,
  ) {
    super();
  }
}

@QueryHandler(ListEntityLinks)
export class ListEntityLinksHandler implements IQueryHandler<ListEntityLinks> {
  constructor(
    private readonly vault: Vault,
    private readonly projector: Projector,
  ) {}

  async execute({ viewpoint, id, filter }: ListEntityLinks): Promise<EntityLinks> {
    existingEntity(await this.vault.entities.load(id));
    const view = this.projector.view(searchProjection.name);
    if (!filter.minPosition) await view.settle();
    return view.read(filter.minPosition, (db) => listEntityLinks(db, id, filter, viewpoint));
  }
}
