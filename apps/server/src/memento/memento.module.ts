import { Module } from '@nestjs/common';
import { PortalModule } from '../portal/portal.module.js';
import { MementoController } from './memento.controller.js';
import { ReadTimelineHandler } from './read-timeline.js';

@Module({ imports: [PortalModule], controllers: [MementoController], providers: [ReadTimelineHandler] })
export class MementoModule {}
