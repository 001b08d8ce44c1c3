import { Module } from '@nestjs/common';
import { EntitySearchController } from './entity-search.controller.js';
import { FindEntitiesHandler } from './find-entities.js';
import { ListEntityLinksHandler } from './list-entity-links.js';

@Module({ controllers: [EntitySearchController], providers: [FindEntitiesHandler, ListEntityLinksHandler] })
export class EntitySearchModule {}
