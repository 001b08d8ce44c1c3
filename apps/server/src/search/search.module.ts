import { Module } from '@nestjs/common';
import { BrowseFacetHandler } from './browse-facet.js';
import { CompleteQueryHandler } from './complete-query.js';
import { ExportObjectsHandler } from './export-objects.js';
import { SearchObjectsHandler } from './search-objects.js';
import { SearchController } from './search.controller.js';

@Module({
  controllers: [SearchController],
  providers: [SearchObjectsHandler, ExportObjectsHandler, BrowseFacetHandler, CompleteQueryHandler],
})
export class SearchModule {}
