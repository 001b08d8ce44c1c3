import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import type { Page } from '#libs/paging';
import { Projector } from '#libs/projector';
import { findInstitution, Refusal } from '#libs/vault';
import { countFacets, type Facets, findHits, type Hit, searchProjection } from '#projections/search';
import type { Visitor } from '../http/authentication.js';
import { Text, Texts, Whole } from '../http/fields.js';
import { ListParameters, MinPosition } from '../http/parameters.js';

const FARTHEST_YEAR = 999_999;

export class SearchParameters extends ListParameters {
  override limit = 20;

  @Text({
    optional: true,
    mayBeBlank: true,
    description: 'Words that must all occur, whatever their case and diacritics.',
    example: 'portu',
  })
  q?: string;

  @Texts(/^[^:]+:/, '<facet>:<value>', {
    description: '`<facet>:<value>`. Values of one facet are alternatives; different facets must all match.',
  })
  filter: string[] = [];

  @Whole(-FARTHEST_YEAR, FARTHEST_YEAR, { description: "The first year that an object's dates may overlap." })
  from?: number;

  @Whole(-FARTHEST_YEAR, FARTHEST_YEAR, { description: "The last year that an object's dates may overlap." })
  to?: number;

  @Whole(0, 1000, { description: 'How many values of each facet to count, the commonest first.' })
  facetLimit = 20;

  @MinPosition()
  minPosition?: string;
}

export type SearchResult = Page<Hit> & { readonly facets: Facets };

export class SearchObjects extends Query<SearchResult> {
  constructor(
    readonly visitor: Visitor,
    readonly parameters: SearchParameters,
  ) {
    super();
  }
}

@QueryHandler(SearchObjects)
export class SearchObjectsHandler implements IQueryHandler<SearchObjects> {
  constructor(private readonly projector: Projector) {}

  execute({ visitor, parameters }: SearchObjects): Promise<SearchResult> {
    const { q, from, to, facetLimit, minPosition } = parameters;
    if (from !== undefined && to !== undefined && from > to)
      throw new Refusal('invalid-parameter', 'from must not be later than to.');

    const filters = parameters.filter.map((filter) => {
      const [facet, value] = [filter.slice(0, filter.indexOf(':')), filter.slice(filter.indexOf(':') + 1)];
      return { facet, value: (facet === 'institution' && findInstitution(visitor.registry, value)?.code) || value };
    });
    const criteria = { q, filters, from, to };
    return this.projector.view(searchProjection.name).read(minPosition, async (db) => ({
      ...(await findHits(db, criteria, parameters)),
      facets: await countFacets(db, criteria, facetLimit),
    }));
  }
}
