import { Module } from '@nestjs/common';
import { ExtendEntitiesHandler } from './extend-entities.js';
import { LookupController } from './lookup.controller.js';
import { ReconcileHandler } from './reconcile.js';
import { ReconciliationController } from './reconciliation.controller.js';
import { SuggestController } from './suggest.controller.js';

@Module({
  controllers: [LookupController, ReconciliationController, SuggestController],
  providers: [ExtendEntitiesHandler, ReconcileHandler],
})
export class ReconciliationModule {}
