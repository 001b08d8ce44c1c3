import { Controller, Get, Query } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import type { Hit } from '#projections/search';
import { TheVisitor, type Visitor } from '../http/authentication.js';
import { Documented, EXAMPLE, listExample } from '../http/openapi.js';
import { SearchObjects, SearchParameters, type SearchResult } from './search-objects.js';

const HIT: Hit = {
  id: EXAMPLE.object,
  institution: 'MNK',
  localId: 'XII-209',
  dataset: 'MNK',
  title: 'Widok portu o świcie',
  creator: ['Unknown painter'],
  date: ['c.1895'],
};

@ApiTags('Search')
@Controller('v1/search')
export class SearchController {
  constructor(private readonly queries: QueryBus) {}

  @Get()
  @Documented('Search the public objects', {
    example: {
      ...listExample(HIT),
      facets: { century: [{ value: '19', count: 1 }], 'condition.grade': [{ value: 'fair', count: 1 }] },
    },
  })
  search(@TheVisitor() visitor: Visitor, @Query() parameters: SearchParameters): Promise<SearchResult> {
    return this.queries.execute(new SearchObjects(visitor, parameters));
  }
}
