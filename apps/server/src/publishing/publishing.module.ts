import { type MiddlewareConsumer, Module, type NestModule, RequestMethod } from '@nestjs/common';
import { DescribeEntityHandler } from './describe-entity.js';
import { DescribeGraphHandler } from './describe-graph.js';
import { DescribeNodeHandler } from './describe-node.js';
import { DumpsController } from './dumps.controller.js';
import { Dumps } from './dumps.js';
import { EntityRdfController } from './entity-rdf.controller.js';
import { ReadEntityGraphHandler } from './read-entity-graph.js';
import { ResourcesController } from './resources.controller.js';
import { VaultIri } from './vault-iri.js';

@Module({
  controllers: [EntityRdfController, ResourcesController, DumpsController],
  providers: [DescribeEntityHandler, DescribeGraphHandler, DescribeNodeHandler, Dumps, ReadEntityGraphHandler],
})
export class PublishingModule implements NestModule {
  configure(consumer: MiddlewareConsumer): void {
    consumer.apply(VaultIri).forRoutes({ path: '/', method: RequestMethod.GET });
  }
}
