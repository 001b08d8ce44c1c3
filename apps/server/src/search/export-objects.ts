import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type FoundObject, Search, type Viewpoint } from '#projections/search';
import { criteriaOf } from './criteria.js';
import type { SearchParameters } from './search-objects.js';

export class ExportObjects extends Query<AsyncIterable<FoundObject[]>> {
  constructor(
    readonly viewpoint: Viewpoint,
    readonly parameters: SearchParameters,
  ) {
    super();
  }
}

@QueryHandler(ExportObjects)
export class ExportObjectsHandler implements IQueryHandler<ExportObjects> {
  constructor(private readonly search: Search) {}

  execute({ viewpoint, parameters }: ExportObjects): Promise<AsyncIterable<FoundObject[]>> {
    return this.search.export(criteriaOf(parameters, viewpoint), parameters.sort);
  }
}
