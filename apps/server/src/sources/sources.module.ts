import { Module } from '@nestjs/common';
import { DefineSourceHandler } from './define-source.js';
import { HarvestSourceHandler } from './harvest-source.js';
import { ReadSourcesHandler } from './read-sources.js';
import { RemoveSourceHandler } from './remove-source.js';
import { SourcesController } from './sources.controller.js';

@Module({
  controllers: [SourcesController],
  providers: [DefineSourceHandler, HarvestSourceHandler, ReadSourcesHandler, RemoveSourceHandler],
})
export class SourcesModule {}
