import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import type { Page } from '#libs/paging';
import { FACET_ORDERS, type FacetBrowsing, type FacetValue, Search, type Viewpoint } from '#projections/search';
import { OneOf, Text } from '../http/fields.js';
import { criteriaOf, CriteriaParameters } from './criteria.js';

export class FacetParameters extends CriteriaParameters {
  @Text({
    optional: true,
    mayBeBlank: true,
    description: 'Parts that a value must hold, whatever their case and diacritics.',
  })
  contains?: string;

  @OneOf(FACET_ORDERS, { optional: true, description: 'The commonest first, or in the order of the alphabet.' })
  order: FacetBrowsing['order'] = 'count';
}

export class BrowseFacet extends Query<Page<FacetValue>> {
  constructor(
    readonly viewpoint: Viewpoint,
    readonly facet: string,
    readonly parameters: FacetParameters,
  ) {
    super();
  }
}

@QueryHandler(BrowseFacet)
export class BrowseFacetHandler implements IQueryHandler<BrowseFacet> {
  constructor(private readonly search: Search) {}

  execute({ viewpoint, facet, parameters }: BrowseFacet): Promise<Page<FacetValue>> {
    return this.search.browse(facet, criteriaOf(parameters, viewpoint), parameters);
  }
}
