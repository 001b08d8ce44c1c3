import { Module } from '@nestjs/common';
import { FindPremisEventsHandler } from './find-premis-events.js';
import { PremisController } from './premis.controller.js';
import { ReadPremisHandler } from './read-premis.js';

@Module({ controllers: [PremisController], providers: [FindPremisEventsHandler, ReadPremisHandler] })
export class PremisModule {}
