import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { Search, type SearchResult, type Sort, SORTS, type Viewpoint } from '#projections/search';
import { OneOf, Switch, Whole } from '../http/fields.js';
import { criteriaOf, CriteriaParameters } from './criteria.js';

export class SearchParameters extends CriteriaParameters {
  override limit = 20;

  @OneOf(SORTS, {
    optional: true,
    description: 'A minus reverses the order, so `-changed` puts the latest change first.',
  })
  sort: Sort = 'relevance';

  @Whole(0, 1000, { description: 'How many values of each facet to count, the commonest first.' })
  facetLimit = 20;

  @Switch({ description: 'Also count what is found by periods of years.' })
  histogram?: boolean;
}

export class SearchObjects extends Query<SearchResult> {
  constructor(
    readonly viewpoint: Viewpoint,
    readonly parameters: SearchParameters,
  ) {
    super();
  }
}

@QueryHandler(SearchObjects)
export class SearchObjectsHandler implements IQueryHandler<SearchObjects> {
  constructor(private readonly search: Search) {}

  execute({ viewpoint, parameters }: SearchObjects): Promise<SearchResult> {
    return this.search.find(criteriaOf(parameters, viewpoint), parameters);
  }
}
