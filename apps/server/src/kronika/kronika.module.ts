import { Module } from '@nestjs/common';
import { SparqlModule } from '../sparql/sparql.module.js';
import { KronikaImportController } from './import.controller.js';
import { KronikaIngestController } from './ingest.controller.js';
import { PushPayloadHandler } from './push-payload.js';
import { KronikaRecordsController } from './records.controller.js';
import { Resources } from './resources.js';
import { KronikaSparqlController } from './sparql.controller.js';

@Module({
  imports: [SparqlModule],
  controllers: [KronikaRecordsController, KronikaSparqlController, KronikaIngestController, KronikaImportController],
  providers: [PushPayloadHandler, Resources],
})
export class KronikaModule {}
