import { Module } from '@nestjs/common';
import { MappingsController } from './mappings.controller.js';
import { SaveMappingHandler } from './save-mapping.js';
import { SuggestMappingHandler } from './suggest-mapping.js';

@Module({ controllers: [MappingsController], providers: [SaveMappingHandler, SuggestMappingHandler] })
export class MappingsModule {}
