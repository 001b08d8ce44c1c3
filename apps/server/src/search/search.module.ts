import { Module } from '@nestjs/common';
import { Projector } from '#libs/projector';
import { Search, searchProjection } from '#projections/search';
import { BrowseFacetHandler } from './browse-facet.js';
import { CompleteQueryHandler } from './complete-query.js';
import { ExportObjectsHandler } from './export-objects.js';
import { SearchObjectsHandler } from './search-objects.js';
import { SearchController } from './search.controller.js';

@Module({
  controllers: [SearchController],
  exports: [Search],
  providers: [
    {
      provide: Search,
      inject: [Projector],
      useFactory: (projector: Projector) => new Search(projector.view(searchProjection.name)),
    },
    SearchObjectsHandler,
    ExportObjectsHandler,
    BrowseFacetHandler,
    CompleteQueryHandler,
  ],
})
export class SearchModule {}
