import { Module } from '@nestjs/common';
import { ExportPremisEventsHandler } from './export-events.js';
import { FindPremisEventsHandler } from './find-events.js';
import { PremisController } from './premis.controller.js';
import { ReadMetsHandler } from './read-mets.js';
import { ReadPremisHandler } from './read-premis.js';
import { RecordPremisEventHandler } from './record-event.js';

@Module({
  controllers: [PremisController],
  providers: [
    ExportPremisEventsHandler,
    FindPremisEventsHandler,
    ReadMetsHandler,
    ReadPremisHandler,
    RecordPremisEventHandler,
  ],
})
export class PremisModule {}
