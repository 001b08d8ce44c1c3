import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { isKnownTo } from '#libs/access';
import { type Page, pageThrough } from '#libs/paging';
import { Projector } from '#libs/projector';
import { Vault } from '#libs/streams';
import { findInstitution, type HeritageObject, objectIdOf } from '#libs/vault';
import { listObjectIds, searchProjection } from '#projections/search';
import type { Visitor } from '../http/authentication.js';
import { Text } from '../http/fields.js';
import { ListParameters, MinPosition } from '../http/parameters.js';
import { objectJson, type ObjectJson, sightOf } from './representations.js';

export class ObjectFilter extends ListParameters {
  @Text({ optional: true, description: "An institution's code." })
  institution?: string;

  @Text({ optional: true, maxLength: 4000 })
  localId?: string;

  @MinPosition()
  minPosition?: string;
}

export class ListObjects extends Query<Page<ObjectJson>> {
  constructor(
    readonly visitor: Visitor,
    readonly filter: ObjectFilter,
  ) {
    super();
  }
}

@QueryHandler(ListObjects)
export class ListObjectsHandler implements IQueryHandler<ListObjects> {
  constructor(
    private readonly vault: Vault,
    private readonly projector: Projector,
  ) {}

  async execute({ visitor, filter }: ListObjects): Promise<Page<ObjectJson>> {
    const { registry } = visitor;
    const { institution, localId } = filter;
    const code = institution && (findInstitution(registry, institution)?.code ?? institution);
    const page = localId
      ? pageThrough(
          await this.standing(
            visitor,
            (code ? [code] : [...registry.institutions.keys()]).map((owner) => objectIdOf(owner, localId)),
          ),
          filter,
        )
      : await this.fromSearch(visitor, code, filter);
    return { ...page, items: page.items.map((object) => objectJson(object, sightOf(visitor, object))) };
  }

  /** The view only says which objects there are. Their content comes from the log. */
  private async fromSearch(
    visitor: Visitor,
    institution: string | undefined,
    filter: ObjectFilter,
  ): Promise<Page<HeritageObject>> {
    const view = this.projector.view(searchProjection.name);
    if (!filter.minPosition) await view.settle();
    const ids = await view.read(filter.minPosition, (db) => listObjectIds(db, institution, filter));
    return { ...ids, items: await this.standing(visitor, ids.items) };
  }

  private async standing({ viewer }: Visitor, ids: readonly string[]): Promise<HeritageObject[]> {
    const objects = await Promise.all(ids.map((id) => this.vault.objects.glance(id)));
    return objects.flatMap((object) => (object && !object.withdrawn && isKnownTo(viewer, object) ? [object] : []));
  }
}
