import { Controller, Get, Param, Query, Req, Res, type StreamableFile } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Page } from '#libs/paging';
import {
  type Completion,
  type FacetValue,
  type SearchResult,
  type Snippet,
  streamCsv,
  streamNdjson,
} from '#projections/search';
import { negotiate, streamed } from '../http/answers.js';
import { TheVisitor, type Visitor } from '../http/authentication.js';
import { Documented, listExample } from '../http/openapi.js';
import { BrowseFacet, FacetParameters } from './browse-facet.js';
import { CompleteQuery, CompletionParameters } from './complete-query.js';
import { EXPANSION, HIT, PAINTER } from './examples.js';
import { ExportObjects } from './export-objects.js';
import { SearchObjects, SearchParameters } from './search-objects.js';
import { viewpointOf } from './viewpoint.js';

const SNIPPET: Snippet = {
  field: 'title',
  text: HIT.title,
  marks: [[6, 11]],
  html: 'Widok <mark>portu</mark> o świcie',
};

@ApiTags('Search')
@Controller('v1/search')
export class SearchController {
  constructor(private readonly queries: QueryBus) {}

  @Get()
  @Documented('Search the public objects, or export what is found', {
    description:
      'JSON comes a page at a time. CSV and NDJSON hold all that is found, whatever `limit` and `cursor` say.',
    example: {
      ...listExample({ ...HIT, snippets: [SNIPPET] }),
      facets: {
        century: [{ value: '19', count: 1 }],
        entity: [{ value: PAINTER.id, label: PAINTER.label, count: 1 }],
        'condition.grade': [{ value: 'fair', count: 1 }],
      },
      suggestion: null,
      expansions: [EXPANSION],
    },
    others: {
      'text/csv': `id,institution,localId,dataset,changedAt,title,…\r\n${HIT.id},MNK,XII-209,MNK,${HIT.changedAt},${HIT.title},…\r\n`,
      'application/x-ndjson': `${JSON.stringify({ ...HIT, fields: { title: [HIT.title], 'condition.grade': ['fair'] } })}\n`,
    },
  })
  async search(
    @TheVisitor() visitor: Visitor,
    @Query() parameters: SearchParameters,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<SearchResult | StreamableFile> {
    const mediaType = negotiate(request, reply, ['application/json', 'text/csv', 'application/x-ndjson']);
    const viewpoint = viewpointOf(visitor, parameters, reply);
    if (mediaType === 'application/json') return this.queries.execute(new SearchObjects(viewpoint, parameters));
    const found = await this.queries.execute(new ExportObjects(viewpoint, parameters));
    return streamed(request, mediaType === 'text/csv' ? streamCsv(found) : streamNdjson(found));
  }

  @Get('facets/:facet')
  @Documented("Page through one facet's values, or search them", {
    example: listExample({ value: 'Unknown painter', count: 1 }),
  })
  browse(
    @TheVisitor() visitor: Visitor,
    @Param('facet') facet: string,
    @Query() parameters: FacetParameters,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Page<FacetValue>> {
    return this.queries.execute(new BrowseFacet(viewpointOf(visitor, parameters, reply), facet, parameters));
  }

  @Get('completions')
  @Documented('Complete what is being typed', { example: listExample({ value: HIT.title, field: 'title', count: 1 }) })
  complete(@TheVisitor() visitor: Visitor, @Query() parameters: CompletionParameters): Promise<Page<Completion>> {
    return this.queries.execute(new CompleteQuery(visitor, parameters));
  }
}
