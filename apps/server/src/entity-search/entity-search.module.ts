import { Module } from '@nestjs/common';
import { EntitySearchController } from './entity-search.controller.js';
import { FindEntitiesHandler } from './find-entities.js';
import { ListEntityLinksHandler } from './list-entity-links.js';
import { ListEntityObjectsHandler } from './list-entity-objects.js';

@Module({
  controllers: [EntitySearchController],
  providers: [FindEntitiesHandler, ListEntityLinksHandler, ListEntityObjectsHandler],
})
export class EntitySearchModule {}
