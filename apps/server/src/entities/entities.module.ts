import { Module } from '@nestjs/common';
import { DeprecateEntityHandler } from './deprecate-entity.js';
import { DescribeEntityHandler } from './describe-entity.js';
import { EndRelationHandler } from './end-relation.js';
import { EntitiesController } from './entities.controller.js';
import { MergeEntityHandler } from './merge-entity.js';
import { ReadEntityHistoryHandler } from './read-entity-history.js';
import { ReadEntityHandler } from './read-entity.js';
import { RelationsController } from './relations.controller.js';
import { RestoreEntityHandler } from './restore-entity.js';
import { StandingController } from './standing.controller.js';
import { StateRelationHandler } from './state-relation.js';

@Module({
  controllers: [EntitiesController, RelationsController, StandingController],
  providers: [
    DeprecateEntityHandler,
    DescribeEntityHandler,
    EndRelationHandler,
    MergeEntityHandler,
    ReadEntityHandler,
    ReadEntityHistoryHandler,
    RestoreEntityHandler,
    StateRelationHandler,
  ],
})
export class EntitiesModule {}
