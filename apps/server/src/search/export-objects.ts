import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type FoundObject, Search } from '#projections/search';
import type { Visitor } from '../http/authentication.js';
import { criteriaOf } from './criteria.js';
import type { SearchParameters } from './search-objects.js';

export class ExportObjects extends Query<AsyncIterable<FoundObject[]>> {
  constructor(
    readonly visitor: Visitor,
    readonly parameters: SearchParameters,
  ) {
    super();
  }
}

@QueryHandler(ExportObjects)
export class ExportObjectsHandler implements IQueryHandler<ExportObjects> {
  constructor(private readonly search: Search) {}

  execute({ visitor, parameters }: ExportObjects): Promise<AsyncIterable<FoundObject[]>> {
    return this.search.export(criteriaOf(parameters, visitor.registry), parameters.sort);
  }
}
