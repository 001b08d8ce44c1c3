import { Module } from '@nestjs/common';
import { SearchObjectsHandler } from './search-objects.js';
import { SearchController } from './search.controller.js';

@Module({ controllers: [SearchController], providers: [SearchObjectsHandler] })
export class SearchModule {}
