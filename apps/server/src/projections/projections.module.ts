import { Module } from '@nestjs/common';
import { ProjectionsController } from './projections.controller.js';
import { ReplayProjectionHandler } from './replay-projection.js';

@Module({ controllers: [ProjectionsController], providers: [ReplayProjectionHandler] })
export class ProjectionsModule {}
