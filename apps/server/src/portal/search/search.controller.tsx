import { Get, Param, type StreamableFile } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import type { VNode } from 'preact';
import { streamCsv } from '#projections/search';
import { dispositionOf, streamed } from '../../http/answers.js';
import { BrowseFacet, FacetParameters } from '../../search/browse-facet.js';
import { ExportObjects } from '../../search/export-objects.js';
import { SearchObjects, SearchParameters } from '../../search/search-objects.js';
import { PageController, TheVisit } from '../frame/pages.js';
import { type Answer, Visit } from '../frame/visit.js';
import { FacetPage, SHOWN_VALUES } from './facets.js';
import { SearchPage } from './search-page.js';

@PageController('search')
export class SearchPagesController {
  constructor(private readonly queries: QueryBus) {}

  /** A query that cannot be answered stays in its box, to be mended. */
  @Get()
  search(@TheVisit() visit: Visit): Promise<Answer> {
    const find = async (): Promise<VNode> => {
      const parameters = visit.parameters(SearchParameters, {
        facetLimit: String(SHOWN_VALUES + 1),
        histogram: 'true',
      });
      return <SearchPage found={await this.queries.execute(new SearchObjects(visit.viewpoint, parameters))} />;
    };
    return visit.attempt(find, () => <SearchPage />);
  }

  @Get('facets/:facet')
  async facet(@TheVisit() visit: Visit, @Param('facet') facet: string): Promise<VNode> {
    const values = await this.queries.execute(
      new BrowseFacet(visit.viewpoint, facet, visit.parameters(FacetParameters)),
    );
    return <FacetPage facet={facet} values={values} />;
  }

  @Get('export')
  async export(@TheVisit() visit: Visit): Promise<StreamableFile> {
    const found = await this.queries.execute(new ExportObjects(visit.viewpoint, visit.parameters(SearchParameters)));
    return streamed(visit.request, streamCsv(found), {
      type: 'text/csv; charset=utf-8',
      disposition: dispositionOf('objects.csv'),
    });
  }
}
