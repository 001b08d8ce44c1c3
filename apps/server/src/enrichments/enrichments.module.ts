import { Module } from '@nestjs/common';
import { AggregationsController } from './aggregations.controller.js';
import { DefineAggregationHandler } from './define-aggregation.js';
import { DefineEnrichmentHandler } from './define-enrichment.js';
import { EnrichmentsController } from './enrichments.controller.js';
import { ListDefinitionsHandler, ReadDefinitionHandler } from './read-definitions.js';
import { RemoveDefinitionHandler } from './remove-definition.js';
import { RunDefinitionHandler } from './run-definition.js';

@Module({
  controllers: [EnrichmentsController, AggregationsController],
  providers: [
    DefineEnrichmentHandler,
    DefineAggregationHandler,
    ListDefinitionsHandler,
    ReadDefinitionHandler,
    RunDefinitionHandler,
    RemoveDefinitionHandler,
  ],
})
export class EnrichmentsModule {}
